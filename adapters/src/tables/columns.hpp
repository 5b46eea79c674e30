// Finds columns of a table by their numbers or names.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "tables/table.hpp"

namespace reparam::occt {

using Columns = std::vector<const Column*>;

Columns numbered_columns(const Table& table, const std::vector<int>& numbers);

/// The first whose name has one of these words, or null.
const Column* named(const Table& table, std::initializer_list<std::string_view> words);

/// All but a first one that numbers the rows.
Columns data_columns(const Table& table, std::size_t most);

/// The unit of length that a column's name has, and 1 if it has none.
double millimetres(const Column& column);

}  // namespace reparam::occt
