#include "say.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "catalogue.hpp"

namespace reparam {
namespace {

std::string_view wording_of(std::string_view code) {
  static const std::map<std::string_view, std::string_view> kAll = [] {
    std::map<std::string_view, std::string_view> all;
    for (const std::vector<Wording>& part :
         {curve_wordings(), section_wordings(), file_wordings(), repair_wordings(), verdict_wordings()}) {
      for (const Wording& wording : part) all.emplace(wording.code, wording.text);
    }
    return all;
  }();
  const auto found = kAll.find(code);
  if (found == kAll.end()) throw std::logic_error(fmt::format("no message has the code \"{}\"", code));
  return found->second;
}

}  // namespace

FigureValue::FigureValue(double number, bool whole)
    : figure_{"", Figure::Kind::kNumber, {number}}, whole_(whole) {}

FigureValue::FigureValue(std::string_view text) : figure_{"", Figure::Kind::kText, {}, std::string(text)} {}

FigureValue::FigureValue(std::span<const double> point)
    : figure_{"", Figure::Kind::kPoint, {point.begin(), point.end()}} {}

FigureValue::FigureValue(const Diagnostic& message)
    : figure_{"", Figure::Kind::kMessage, {}, message.text, std::make_shared<const Diagnostic>(message)} {}

Figure FigureValue::named(std::string_view name, std::string_view format) const {
  constexpr std::string_view kLength = "length";
  Figure figure = figure_;
  figure.name = name;
  if (format.starts_with(kLength)) {
    format.remove_prefix(kLength.size());
    if (figure.kind == Figure::Kind::kNumber) figure.kind = Figure::Kind::kLength;
  }
  const std::string pattern = fmt::format("{{:{}}}", whole_ && format.empty() ? ".0f" : format);
  for (const double value : figure.values)
    figure.text += (figure.text.empty() ? "" : ", ") + fmt::format(fmt::runtime(pattern), value);
  if (figure.kind == Figure::Kind::kPoint) figure.text = "(" + figure.text + ")";
  return figure;
}

Diagnostic worded(std::string_view code, std::initializer_list<FigureValue> figures) {
  const auto miscounted = [&] { return std::logic_error(fmt::format("\"{}\" has other figures", code)); };
  Diagnostic said = {std::string(code)};
  for (std::string_view rest = wording_of(code); !rest.empty();) {
    const std::string_view words = rest.substr(0, rest.find('{'));
    said.wording += words;
    said.text += words;
    if (words.size() == rest.size()) break;
    const std::size_t close = rest.find('}');
    const std::string_view field = rest.substr(words.size() + 1, close - words.size() - 1);
    const std::string_view name = field.substr(0, field.find_first_of(":?"));
    rest.remove_prefix(close + 1);
    auto figure = std::ranges::find(said.figures, name, &Figure::name);
    if (field.substr(name.size()).starts_with('?')) {
      if (figure == said.figures.end() || figure->values.empty()) throw miscounted();
      const std::string_view forms = field.substr(name.size() + 1);
      const std::size_t bar = forms.find('|');
      const std::string_view form =
          figure->values.front() == 1 ? forms.substr(0, bar) : forms.substr(bar + 1);
      said.wording += form;
      said.text += form;
      continue;
    }
    if (figure == said.figures.end()) {
      if (said.figures.size() == figures.size()) throw miscounted();
      const std::string_view format = field.substr(std::min(name.size() + 1, field.size()));
      figure = said.figures.insert(figure, figures.begin()[said.figures.size()].named(name, format));
    }
    said.wording += fmt::format("{{{}}}", name);
    said.text += figure->text;
  }
  if (said.figures.size() != figures.size()) throw miscounted();
  return said;
}

}  // namespace reparam
