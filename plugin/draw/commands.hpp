// The DRAW commands. Each returns the keys of its result, and throws reparam::Error.
#pragma once

#include <Draw_Interpretor.hxx>

#include "settings.hpp"
#include "value.hpp"

namespace reparam::plugin {

struct Call {
  Draw_Interpretor& interpreter;
  std::vector<std::string> names;  ///< The words that are neither options nor their values.
  Settings settings;
};

Record draw_clean(Call& call);
Record draw_clean_document(Call& call);
Record draw_heal(Call& call);
Record draw_heal_document(Call& call);
Record draw_inspect(Call& call);
Record draw_remove_knots(Call& call);
Record draw_retime(Call& call);
Record draw_fit(Call& call);
Record draw_distance(Call& call);
Record draw_match(Call& call);

}  // namespace reparam::plugin
