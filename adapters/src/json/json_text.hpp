// JSON as programs and people write it.
#pragma once

#include <nlohmann/json.hpp>

#include "reparam/curve.hpp"

namespace reparam::occt {

using Json = nlohmann::ordered_json;

/// Takes comments, and Python's NaN and Infinity, so that a message can say where they are. Throws Error.
Json parse_json(std::string_view text);

/// The member with this key in any letter case, or null. Throws Error if there are two.
const Json* member(const Json& object, std::string_view key);

/// The same, but it throws Error if there is none.
const Json& required(const Json& object, std::string_view key);

/// `what` names the value in a message.
double number_of(const Json& value, std::string_view what);
std::vector<double> numbers_of(const Json& list, std::string_view what);

/// A list of one to three coordinates each. Sets the dimension.
std::vector<Point> points_of(const Json& list, std::string_view what, int& dimension);

/// The entries of the "curves" list, which may also stand alone, as may a single curve.
std::vector<const Json*> curve_entries(const Json& root);

/// Its "name", or "curve N".
std::string name_of(const Json& entry, std::size_t index);

/// Not yet validated.
Curve::Data curve_data(const Json& entry);

/// Sets the entry's degree, knots, poles and weights.
void put_curve(const Curve& curve, Json& entry);

/// With a line for each curve.
std::string json_text(const Json& root);

}  // namespace reparam::occt
