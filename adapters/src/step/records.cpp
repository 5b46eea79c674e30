#include "step/records.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "step/lexer.hpp"

namespace reparam::occt::step {
namespace {

constexpr int kMaxNesting = 64;

/// Passes the rest of a statement, and gathers its references and, for a record, its keywords.
void pass_statement(Lexer& lexer, std::vector<std::uint64_t>& references, std::string* type) {
  const int keyword_depth = lexer.next() == '(' ? 1 : 0;
  int depth = 0;
  for (char c = lexer.next(); c != ';'; c = lexer.next()) {
    if (c == '\'') {
      lexer.string(nullptr);
    } else if (c == '#') {
      references.push_back(lexer.id());
    } else if (type != nullptr && depth == keyword_depth && Lexer::in_word(c)) {
      if (!type->empty()) *type += ' ';
      lexer.word(*type);
    } else {
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (depth > kMaxNesting)
        lexer.fail(fmt::format("the nesting is deeper than the limit of {}", kMaxNesting));
      if (type != nullptr && (depth < 0 || c == '='))
        lexer.fail("a record lacks its ';', a quote or a parenthesis");
      lexer.advance();
    }
  }
  if (type != nullptr && (depth != 0 || type->empty()))
    lexer.fail("a record lacks its keyword, a quote or a parenthesis");
  lexer.advance();
}

}  // namespace

Records::Records(std::string_view text) : text_(text) {
  std::vector<std::uint64_t> references;
  scan(references);
  link(references);
  check_cycles();
}

void Records::scan(std::vector<std::uint64_t>& references) {
  std::unordered_map<std::string, std::uint32_t> known;
  std::vector<std::uint64_t> anchored;
  std::string word;
  bool data = false;
  bool any_data = false;
  for (Lexer lexer(text_, 0);;) {
    word.clear();
    if (lexer.next() != '#' || !data) {
      lexer.word(word);
      if (data && word != "ENDSEC")
        lexer.fail(fmt::format("\"{}\" stands where a record must start",
                               excerpt(word.empty() ? text_.substr(lexer.offset(), 20) : word)));
      pass_statement(lexer, anchored, nullptr);
      if (word == "END-ISO-10303-21") break;
      data = word == "DATA";
      any_data = any_data || data;
      continue;
    }
    const std::size_t begin = lexer.offset();
    const std::uint64_t id = lexer.id();
    if (lexer.next() != '=') lexer.fail(fmt::format("#{} is not followed by '='", id));
    lexer.advance();
    pass_statement(lexer, references, &word);
    const auto [type, fresh] = known.try_emplace(word, types_.size());
    if (fresh) types_.push_back(word);
    records_.push_back({id, begin, lexer.offset(), type->second});
    uses_.starts.push_back(references.size());
  }
  if (!any_data) throw Error("the file has no DATA section");
  // What other sections refer to counts as used by a record of no known type.
  if (anchored.empty()) return;
  records_.push_back({0, 0, 0, static_cast<std::uint32_t>(types_.size())});
  types_.emplace_back("ANCHOR");
  references.insert(references.end(), anchored.begin(), anchored.end());
  uses_.starts.push_back(references.size());
}

const Index* Records::find(std::uint64_t id) const {
  // Most files count up without gaps.
  if (const std::uint64_t guess = by_id_.empty() ? 0 : id - records_[by_id_.front()].id;
      guess < by_id_.size() && records_[by_id_[guess]].id == id) {
    return &by_id_[guess];
  }
  const auto found = std::ranges::lower_bound(by_id_, id, {}, [&](Index i) { return records_[i].id; });
  return found != by_id_.end() && records_[*found].id == id ? &*found : nullptr;
}

void Records::link(const std::vector<std::uint64_t>& references) {
  const auto id_of = [&](Index i) { return records_[i].id; };
  by_id_.resize(size() - (size() > 0 && records_.back().end == 0 ? 1 : 0));
  std::iota(by_id_.begin(), by_id_.end(), 0);
  if (!std::ranges::is_sorted(by_id_, {}, id_of)) std::ranges::stable_sort(by_id_, {}, id_of);
  if (const auto twin = std::ranges::adjacent_find(by_id_, {}, id_of); twin != by_id_.end()) {
    throw Error(fmt::format("line {}: #{} is a duplicate id; it is also defined on line {}",
                            line_at(text_, records_[twin[1]].begin), id_of(*twin),
                            line_at(text_, records_[*twin].begin)));
  }
  largest_id_ = by_id_.empty() ? 0 : id_of(by_id_.back());

  const std::vector<std::size_t> starts = std::exchange(uses_.starts, {0});
  users_.starts.assign(size() + 1, 0);
  std::string first_dangling;
  for (Index i = 0; i < size(); ++i) {
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) {
      if (const Index* used = find(references[k])) {
        uses_.all.push_back(*used);
        ++users_.starts[*used];
        continue;
      }
      if (dangling_.empty())
        first_dangling = fmt::format("line {}: #{} refers to #{}", line_at(text_, records_[i].begin),
                                     id_of(i), references[k]);
      dangling_.push_back(references[k]);
      largest_id_ = std::max(largest_id_, references[k]);
    }
    uses_.starts.push_back(uses_.all.size());
  }
  if (!dangling_.empty()) {
    warnings_.push_back(fmt::format("{}, which the file does not define ({} dangling in all)", first_dangling,
                                    dangling_.size()));
  }
  std::ranges::sort(dangling_);
  std::partial_sum(users_.starts.begin(), users_.starts.end(), users_.starts.begin());
  users_.all.resize(uses_.all.size());
  for (Index i = size(); i-- > 0;) {
    for (const Index used : uses(i)) users_.all[--users_.starts[used]] = i;
  }
}

// Records are peeled off once all that they use is gone. Whatever stays leads into a cycle.
void Records::check_cycles() const {
  std::vector<std::size_t> waiting(size());
  std::vector<Index> free;
  for (Index i = 0; i < size(); ++i) {
    waiting[i] = uses(i).size();
    if (waiting[i] == 0) free.push_back(i);
  }
  for (std::size_t k = 0; k < free.size(); ++k) {
    for (const Index user : users(free[k])) {
      if (--waiting[user] == 0) free.push_back(user);
    }
  }
  if (free.size() == size()) return;
  const auto stays = [&](Index i) { return waiting[i] > 0; };
  const auto onward = [&](Index i) { return *std::ranges::find_if(uses(i), stays); };
  Index at = 0;
  while (!stays(at)) ++at;
  for (std::vector<bool> seen(size()); !seen[at]; at = onward(at)) seen[at] = true;
  throw Error(fmt::format("line {}: there is a cyclic reference: #{} refers to #{}, which leads back to it",
                          line_at(text_, records_[at].begin), records_[at].id, records_[onward(at)].id));
}

bool Records::is(Index i, std::string_view keyword) const {
  const std::string& all = type(i);
  for (std::size_t at = all.find(keyword); at != std::string::npos; at = all.find(keyword, at + 1)) {
    const std::size_t end = at + keyword.size();
    if ((at == 0 || all[at - 1] == ' ') && (end == all.size() || all[end] == ' ')) return true;
  }
  return false;
}

Index Records::target(const Value& reference) const {
  if (reference.kind != Value::Kind::kReference) throw Error("a parameter that must be a reference is not");
  const Index* found = find(reference.id);
  if (found == nullptr)
    throw Error(fmt::format("it refers to #{}, which the file does not define", reference.id));
  return *found;
}

bool Records::taken(std::uint64_t id) const {
  return find(id) != nullptr || std::ranges::binary_search(dangling_, id);
}

std::string Records::normalized() const {
  std::string out;
  out.reserve(text_.size());
  std::string text;
  for (Lexer lexer(text_, 0); !out.ends_with("\nEND-ISO-10303-21;\n");) {
    const char c = lexer.next();
    if (Lexer::in_word(c)) {
      lexer.word(out);
    } else if (c == '\'') {
      text.clear();
      lexer.string(&text);
      out += '\'';
      for (const char letter : text) out.append(letter == '\'' ? 2 : 1, letter);
      out += '\'';
    } else {
      out += c;
      if (c == ';') out += '\n';
      lexer.advance();
    }
  }
  return out;
}

}  // namespace reparam::occt::step
