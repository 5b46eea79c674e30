// The DRAW commands. Each returns its result as a Tcl dictionary, and throws reparam::Error.
#pragma once

#include <Draw_Interpretor.hxx>

#include "settings.hpp"

namespace reparam::plugin {

struct Call {
  Draw_Interpretor& interpreter;
  std::vector<std::string> names;  ///< The words that are neither options nor their values.
  Settings settings;
};

std::string draw_clean(Call& call);
std::string draw_clean_document(Call& call);
std::string draw_inspect(Call& call);
std::string draw_remove_knots(Call& call);
std::string draw_retime(Call& call);
std::string draw_fit(Call& call);
std::string draw_distance(Call& call);
std::string draw_match(Call& call);

}  // namespace reparam::plugin
