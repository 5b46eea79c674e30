// How much the instances of a record enlarge it. In STEP only a Cartesian transformation operator has a
// scale; it acts in a replica, in a mapped item, or in a relationship between two representations.
#pragma once

#include "step/records.hpp"

namespace reparam::occt::step {

bool is_operator(const Records& records, Index record);

/// For each record, the largest product of scales on a path from the model to it. That is at least 1, since
/// an importer may ignore a scale, and infinite if a scale cannot be read or the paths have no largest one.
std::vector<double> scales_of(const Records& records);

}  // namespace reparam::occt::step
