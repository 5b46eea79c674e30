// The JSON reports. A number that is not finite is written as null.
#pragma once

#include <nlohmann/json.hpp>

#include "reparam/occt/files.hpp"

namespace reparam::cli {

using Json = nlohmann::ordered_json;

/// Bytes that are not UTF-8 become the replacement character.
inline std::string dumped(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json json_of(const occt::CurveReport& curve);
Json json_of(const occt::CurveSurvey& curve);

/// All but the curves.
Json json_of(const occt::FileReport& file);

}  // namespace reparam::cli
