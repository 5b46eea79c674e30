// Turns what the steps made of a source into the public report.
#pragma once

#include "repair/workpiece.hpp"

namespace reparam::occt {

/// `edges` has the repair of each curve of the inventory.
Report report_of(const Workpiece& work, const std::vector<const EdgeRepair*>& edges, Scope scope);

/// A length and its error, which were measured on the curve's spline, in the unit of the tolerance.
Length length_in_model(const SourceCurve& curve, Length length);

/// Adds what a later pass did about gaps. What is still wide is as that pass found it.
void add_later_pass(const Report& later, Report& report);

/// Puts warnings before those that the report has.
void prepend_warnings(Report& report, std::vector<Diagnostic> warnings);

}  // namespace reparam::occt
