#include "remarks.hpp"

namespace reparam {

Diagnostic as_clauses(const std::vector<Diagnostic>& messages) {
  Diagnostic all;
  for (const Diagnostic& message : messages) {
    if (!message.empty()) all = all.empty() ? message : say("clauses", all, message);
  }
  return all;
}

std::vector<std::string> texts_of(const std::vector<Diagnostic>& messages) {
  std::vector<std::string> texts;
  texts.reserve(messages.size());
  for (const Diagnostic& message : messages) texts.push_back(message.text);
  return texts;
}

}  // namespace reparam
