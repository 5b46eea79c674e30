// The keys of each kind of result, for all front ends. report_keys.cpp is the table.
#pragma once

#include "reparam/distance.hpp"
#include "reparam/laws.hpp"
#include "reparam/loft.hpp"
#include "reparam/points.hpp"
#include "reparam/standard_form.hpp"
#include "value.hpp"

namespace reparam::occt {
struct CurveReport;
struct CurveSurvey;
struct FileReport;
struct Report;
struct SurfaceReport;
struct Survey;
}  // namespace reparam::occt

namespace reparam::plugin {

Record keys_of(const Error& error);
/// Those of a file.
Record warning_keys(const std::vector<Diagnostic>& warnings);
Record keys_of(const Curve& input, const Result& result);
Record keys_of(const Curve& curve, const Inspection& found);
/// Those besides its result's.
Record keys_of(const Retimed& retimed);
/// Those besides its result's.
Record keys_of(const MatchedSection& section);
/// Those of the whole, without the sections.
Record keys_of(const Matching& matching);
/// With those of its outer wall's matching.
Record keys_of(const Loft& loft);
/// What the matchings of all walls warn of.
std::vector<Diagnostic> warnings_of(const Loft& loft);
/// The largest of the proven distances from the surface, or NaN without guides.
double distance_bound(const Loft& loft);
Record keys_of(const Curve& function, const Inverse& inverse, double tolerance);
Record keys_of(const StandardForm& form);
Record keys_of(const PointFit& fit, std::size_t points);
Record keys_of(const Distance& distance);

Status status_of(const StandardForm& form);

// These exist only in a build with OCCT.
Record keys_of(const occt::CurveReport& curve);
Record keys_of(const occt::SurfaceReport& surface);
/// Its verdict, its C0 faces and its gaps.
Record fault_keys(const occt::Survey& survey);
Record keys_of(const occt::CurveSurvey& curve);
/// Without the curves and the warnings.
Record keys_of(const occt::FileReport& file);
/// The largest bound on how far a curve or a surface has moved.
double deviation_of(const occt::Report& report);
/// Counts and the worst bounds, in place of a list of the curves.
Record totals_of(const occt::Report& report);

}  // namespace reparam::plugin
