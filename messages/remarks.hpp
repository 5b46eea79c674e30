// Several messages about one result: the clauses of a reason, and lists of notes.
#pragma once

#include <string>
#include <vector>

#include "say.hpp"

namespace reparam {

/// One message, with semicolons between those that are not empty.
Diagnostic as_clauses(const std::vector<Diagnostic>& messages);

std::vector<std::string> texts_of(const std::vector<Diagnostic>& messages);

/// An empty one is left out. A certificate has its notes in one text, and a fit in a list.
template <class Holder>
void add_note(Holder& holder, const Diagnostic& note) {
  if (note.empty()) return;
  holder.note_data.push_back(note);
  if constexpr (requires { holder.notes; })
    holder.notes.push_back(note.text);
  else
    holder.note = as_clauses(holder.note_data).text;
}

}  // namespace reparam
