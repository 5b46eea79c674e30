// Tables with a unit in every cell of a column, as a spreadsheet saves the format 0.0 "mm/min".
#pragma once

#include "tables/table.hpp"

namespace reparam::occt {

/// The table, with each such unit in brackets after its column's name. Throws Error as `Table` does, and if a
/// column's cells differ in their units.
Table table_with_cell_units(std::string_view text, char decimal_mark);

}  // namespace reparam::occt
