#include "step/records.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <utility>

#include "say.hpp"
#include "step/lexer.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt::step {
namespace {

/// The schemas need four levels. The limit keeps the recursive parser on its stack.
constexpr int kMaxNesting = 64;

/// Passes the rest of a statement, and gathers its references and, for a record, its keywords.
void pass_statement(Lexer& lexer, std::vector<std::uint64_t>& references, std::string* type) {
  const int keyword_depth = lexer.next() == '(' ? 1 : 0;
  int depth = 0;
  for (char c = lexer.next(); c != ';'; c = lexer.next()) {
    if (c == '\'') {
      lexer.string(nullptr);
    } else if (c == '#' && lexer.at_id()) {
      references.push_back(lexer.id());
    } else if (c == '<' && type == nullptr) {
      lexer.pass(">");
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

/// Whether records of a type are geometry or topology, place those, or give them their units.
bool is_part_of_shape(std::string_view type) {
  constexpr std::array<std::string_view, 22> kWords = {"SHAPE_REPRESENTATION",
                                                       "DEFINITIONAL",
                                                       "POINT",
                                                       "DIRECTION",
                                                       "VECTOR",
                                                       "PLACEMENT",
                                                       "LINE",
                                                       "CIRCLE",
                                                       "ELLIPSE",
                                                       "CURVE",
                                                       "PLANE",
                                                       "FACE",
                                                       "VERTEX",
                                                       "EDGE",
                                                       "LOOP",
                                                       "SHELL",
                                                       "BREP",
                                                       "GEOMETRIC_SET",
                                                       "MAP",
                                                       "TRANSFORMATION",
                                                       "_CONTEXT",
                                                       "NAMED_UNIT"};
  return std::ranges::any_of(
      kWords, [&](std::string_view word) { return type.find(word) != std::string_view::npos; });
}

/// Returns its id.
std::uint64_t pass_record(Lexer& lexer, std::vector<std::uint64_t>& references, std::string& type) {
  const std::uint64_t id = lexer.id();
  if (lexer.next() != '=') lexer.fail(fmt::format("#{} is not followed by '='", id));
  lexer.advance();
  if (lexer.next() == '&')
    lexer.fail(fmt::format("#{} opens a &SCOPE, which only the first edition of the format had", id));
  pass_statement(lexer, references, &type);
  return id;
}

/// OCCT ends a string at any quote that a ',' or a ')' follows, so such a quote is written by its code.
void append_string(std::string_view content, std::string& out) {
  out += '\'';
  for (std::size_t i = 0; i < content.size(); ++i) {
    const bool quote = content[i] == '\'';
    const std::string_view rest = quote ? trimmed(content.substr(i + 1)) : "";
    if (!rest.starts_with(',') && !rest.starts_with(')')) {
      out.append(quote ? 2 : 1, content[i]);
    } else if (out.ends_with("\\S\\")) {
      out.replace(out.size() - 2, 2, "X\\A7");
    } else {
      out += "\\X\\27";
    }
  }
  out += '\'';
}

/// Constants and values of other files, which OCCT does not know, become '$'.
void append_statement(Lexer lexer, std::string& out) {
  std::string token;
  for (char c = lexer.next(); c != ';'; c = lexer.next()) {
    token.clear();
    if (c == '@' || (c == '#' && !lexer.at_id())) {
      lexer.advance();
      lexer.word(token);
      out += '$';
    } else if (Lexer::in_word(c)) {
      lexer.word(out);
    } else if (c == '\'') {
      lexer.string(&token);
      append_string(token, out);
    } else {
      out += c;
      lexer.advance();
    }
  }
  out += ";\n";
}

}  // namespace

Records::Records(std::string_view text) : text_(text) {
  std::vector<std::uint64_t> references;
  try {
    references = scan();
  } catch (const Error&) {
    // Only \S\' reads differently if backslashes are plain characters.
    if (text.find("\\S\\'") == std::string_view::npos) throw;
    backslashes_ = Backslashes::kPlain;
    references = scan();
  }
  link(references);
  check_cycles();
}

std::vector<std::uint64_t> Records::scan() {
  header_ = {};
  records_ = {};
  types_ = {};
  external_ = {};
  uses_ = {};
  std::unordered_map<std::string, std::uint32_t> known;
  std::vector<std::uint64_t> references;
  std::vector<std::uint64_t> anchored;
  std::string section;
  std::string word;
  bool any_data = false;
  for (Lexer lexer(text_, 0, backslashes_);;) {
    word.clear();
    const bool instance = lexer.next() == '#' && section == "DATA";
    const std::size_t begin = lexer.offset();
    if (instance) {
      const std::uint64_t id = pass_record(lexer, references, word);
      const auto [type, fresh] = known.try_emplace(word, types_.size());
      if (fresh) types_.push_back(word);
      records_.push_back({id, begin, lexer.offset(), type->second});
      uses_.starts.push_back(references.size());
      continue;
    }
    lexer.word(word);
    if (section == "DATA" && word != "ENDSEC")
      lexer.fail(fmt::format("\"{}\" stands where a record must start",
                             excerpt(word.empty() ? text_.substr(lexer.offset(), 20) : word)));
    // A line break does not end a word, so the signature's first characters may have joined its keyword.
    if (section.empty() && word.starts_with("SIGNATURE")) {
      signed_ = true;
      if (!word.ends_with("ENDSEC")) lexer.pass("ENDSEC");
      lexer.pass(";");
      continue;
    }
    pass_statement(lexer, section == "REFERENCE" ? external_ : anchored, nullptr);
    if (word == "END-ISO-10303-21") {
      signed_ = signed_ || upper_case(text_.substr(lexer.offset())).find("SIGNATURE") != std::string::npos;
      break;
    }
    if (word == "ENDSEC") {
      section.clear();
    } else if (word == "HEADER" || word == "ANCHOR" || word == "REFERENCE" || word == "DATA") {
      section = word;
    } else if (section == "HEADER") {
      header_.push_back(begin);
    }
    any_data = any_data || section == "DATA";
  }
  if (!any_data) throw Error("the file has no DATA section");
  std::ranges::sort(external_);
  if (anchored.empty()) return references;
  records_.push_back({0, 0, 0, static_cast<std::uint32_t>(types_.size())});
  types_.emplace_back("ANCHOR");
  references.insert(references.end(), anchored.begin(), anchored.end());
  uses_.starts.push_back(references.size());
  return references;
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
  by_id_.resize(size() - (size() > 0 && is_anchor(size() - 1) ? 1 : 0));
  std::iota(by_id_.begin(), by_id_.end(), 0);
  if (!std::ranges::is_sorted(by_id_, {}, id_of)) std::ranges::stable_sort(by_id_, {}, id_of);
  if (const auto twin = std::ranges::adjacent_find(by_id_, {}, id_of); twin != by_id_.end()) {
    throw Error(fmt::format("line {}: #{} is a duplicate id; it is also defined on line {}",
                            line_at(text_, records_[twin[1]].begin), id_of(*twin),
                            line_at(text_, records_[*twin].begin)));
  }
  largest_id_ = std::max(by_id_.empty() ? 0 : id_of(by_id_.back()), external_.empty() ? 0 : external_.back());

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
      if (std::ranges::binary_search(external_, references[k])) continue;
      if (dangling_.empty())
        first_dangling = fmt::format("line {}: #{} refers to #{}", line_at(text_, records_[i].begin),
                                     id_of(i), references[k]);
      dangling_.push_back(references[k]);
      largest_id_ = std::max(largest_id_, references[k]);
    }
    uses_.starts.push_back(uses_.all.size());
  }
  if (!dangling_.empty()) warnings_.push_back(say("dangling-references", first_dangling, dangling_.size()));
  if (!external_.empty()) warnings_.push_back(say("external-references", external_.size()));
  std::ranges::sort(dangling_);
  std::partial_sum(users_.starts.begin(), users_.starts.end(), users_.starts.begin());
  users_.all.resize(uses_.all.size());
  for (Index i = size(); i-- > 0;) {
    for (const Index used : uses(i)) users_.all[--users_.starts[used]] = i;
  }
}

// Records are peeled off once all that they use is gone. Whatever stays leads into a cycle. Styles do not
// count: one that holds in a context rightly points back at the representation that it is in.
void Records::check_cycles() {
  std::vector<std::size_t> waiting(size());
  std::vector<Index> free;
  for (Index i = 0; i < size(); ++i) {
    waiting[i] = type(i).find("STYLE") == std::string::npos ? uses(i).size() : 0;
    if (waiting[i] == 0) free.push_back(i);
  }
  for (std::size_t k = 0; k < free.size(); ++k) {
    for (const Index user : users(free[k])) {
      if (waiting[user] > 0 && --waiting[user] == 0) free.push_back(user);
    }
  }
  if (free.size() == size()) return;
  cyclic_.resize(size());
  std::optional<Index> first;
  std::optional<Index> in_shape;
  for (Index i = 0; i < size(); ++i) {
    cyclic_[i] = waiting[i] > 0;
    if (cyclic_[i] && !first) first = i;
    if (cyclic_[i] && !in_shape && is_part_of_shape(type(i))) in_shape = i;
  }
  const auto onward = [&](Index i) {
    return *std::ranges::find_if(uses(i), [&](Index used) { return cyclic_[used]; });
  };
  Index at = in_shape.value_or(first.value());
  for (std::vector<bool> seen(size()); !seen[at]; at = onward(at)) seen[at] = true;
  const Diagnostic fault =
      say("cyclic-reference", line_at(text_, records_[at].begin), records_[at].id, records_[onward(at)].id);
  if (in_shape) throw Error(fault);
  warnings_.push_back(say("harmless-cycle", fault));
}

bool Records::declares_schema(std::string_view name) const {
  return std::ranges::any_of(header_, [&](std::size_t begin) {
    std::string statement;
    append_statement({text_, begin, backslashes_}, statement);
    return statement.starts_with("FILE_SCHEMA") && upper_case(statement).find(name) != std::string::npos;
  });
}

bool Records::is(Index i, std::string_view keyword) const {
  const std::string& all = type(i);
  for (std::size_t at = all.find(keyword); at != std::string::npos; at = all.find(keyword, at + 1)) {
    const std::size_t end = at + keyword.size();
    if ((at == 0 || all[at - 1] == ' ') && (end == all.size() || all[end] == ' ')) return true;
  }
  return false;
}

bool Records::is_any(Index i, std::initializer_list<std::string_view> keywords) const {
  return std::ranges::any_of(keywords, [&](std::string_view keyword) { return is(i, keyword); });
}

std::vector<std::string_view> Records::keywords(Index i) const {
  std::vector<std::string_view> found;
  for (std::string_view rest = type(i); !rest.empty();) {
    found.push_back(rest.substr(0, rest.find(' ')));
    rest.remove_prefix(std::min(found.back().size() + 1, rest.size()));
  }
  return found;
}

std::string Records::label(Index i) const {
  if (is_anchor(i)) return "the ANCHOR section";
  constexpr std::size_t kLongest = 200;  // Room for the keywords of any complex instance of the schemas.
  return fmt::format("#{} ({})", records_[i].id, type(i).size() > kLongest ? excerpt(type(i)) : type(i));
}

Index Records::target(const Value& reference) const {
  if (reference.kind != Value::Kind::kReference) throw Error("a parameter that must be a reference is not");
  const Index* found = find(reference.id);
  if (found == nullptr)
    throw Error(fmt::format("it refers to #{}, which {}", reference.id,
                            std::ranges::binary_search(external_, reference.id)
                                ? "is in another file"
                                : "the file does not define"));
  return *found;
}

bool Records::taken(std::uint64_t id) const {
  return find(id) != nullptr || std::ranges::binary_search(dangling_, id) ||
         std::ranges::binary_search(external_, id);
}

std::string Records::normalized() const {
  std::string out = "ISO-10303-21;\nHEADER;\n";
  out.reserve(text_.size());
  for (const std::size_t begin : header_) append_statement({text_, begin, backslashes_}, out);
  out += "ENDSEC;\nDATA;\n";
  for (Index i = 0; i < size(); ++i) {
    if (!is_anchor(i) && (cyclic_.empty() || !cyclic_[i]))
      append_statement({text_, records_[i].begin, backslashes_}, out);
  }
  return out += "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace reparam::occt::step
