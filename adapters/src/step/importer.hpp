// What OCCT's importer makes of a spline's record.
//
// Unless `closed_curve` is false, it makes a curve periodic whose ends meet. It does so by dropping the last
// pole with its weight, and the knots outside the domain. That keeps the shape of a periodic curve, and of a
// clamped one with equal end weights, but bends any other.
#pragma once

#include "reparam/curve.hpp"
#include "step/records.hpp"

namespace reparam::occt::step {

/// How far the importer moves a curve that is flagged as closed, at samples, besides closing it.
double shift_by_closed_flag(const Curve& curve);

/// Whether that is roundoff.
bool survives_closed_flag(const Curve& curve);

/// Whether the importer takes the record's flag for true, as it does with `.U.`.
bool is_flagged_closed(const Records& records, Index spline);

/// A file of OCCT's own writer, without the flags that would make its reader bend a curve.
std::string with_safe_closed_flags(std::string_view text);

/// The file as the importer is to get it: joints that it would refuse are merged, and curves that cannot be
/// read are left out.
std::string importable_text(const Records& records);

}  // namespace reparam::occt::step
