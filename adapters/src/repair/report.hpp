// Turns what the steps made of a source into the public report.
#pragma once

#include "repair/workpiece.hpp"

namespace reparam::occt {

/// `edges` has the repair of each curve of the inventory.
Report report_of(const Workpiece& work, const std::vector<const EdgeRepair*>& edges, Scope scope);

/// What a pass that looked for analytic forms has found.
std::vector<FormReport> forms_of(const Inventory& inventory, const Changes& changes, const Report& pass);

/// A length and its error, which were measured on the curve's spline, in the unit of the tolerance.
Length length_in_model(const SourceCurve& curve, Length length);

/// Adds what a later pass did about gaps. What is still wide is as that pass found it.
void add_later_pass(const Report& later, Report& report);

/// Unless the report has one with that code.
void add_new_warning(Report& report, const Diagnostic& warning);

/// Puts warnings before those that the report has.
void prepend_warnings(Report& report, std::vector<Diagnostic> warnings);

}  // namespace reparam::occt
