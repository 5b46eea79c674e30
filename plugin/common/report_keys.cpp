// The table of report keys. A row is a key and its value, and reaches the JSON report, C and DRAW in this
// order, unless it names the front ends that show it. DRAW's results are read at a prompt, so they leave out
// details. docs/cli.md lists the keys; the typed results of Python name those that they take from C.
#include "report_keys.hpp"

#include "figures.hpp"
#include "motion_text.hpp"

#ifdef REPARAM_WITH_OCCT
#include "remarks.hpp"
#include "reparam/occt/files.hpp"
#endif

namespace reparam::plugin {
namespace {

using option::kDraw;
using option::kLibrary;
using option::kProgram;
using Numbers = std::vector<double>;

constexpr option::FrontEnds kDetail = kProgram | kLibrary;

Record message_keys(const Diagnostic& message);

Record figure_keys(const Figure& figure) {
  constexpr std::array kKinds = {"text", "number", "length", "point", "message"};
  Record keys;
  keys.set("name", figure.name).set("kind", kKinds.at(static_cast<std::size_t>(figure.kind)));
  if (figure.kind == Figure::Kind::kMessage) return keys.set("message", message_keys(*figure.message));
  if (figure.kind == Figure::Kind::kPoint)
    keys.set("value", figure.values);
  else if (figure.kind != Figure::Kind::kText)
    keys.set("value", figure.values.at(0));
  return keys.set("text", figure.text);
}

Record message_keys(const Diagnostic& message) {
  std::vector<Value> figures;
  figures.reserve(message.figures.size());
  for (const Figure& figure : message.figures) figures.emplace_back(figure_keys(figure));
  Record keys;
  keys.set("code", message.code).set("wording", message.wording).set("text", message.text);
  return keys.set("figures", std::move(figures));
}

/// The value of a key "diagnostics". A role says which other key has the same message as text.
class Diagnostics {
 public:
  Diagnostics& add(const char* role, const Diagnostic& message, Record more = {}) {
    if (!message.empty()) items_.emplace_back(more.set("role", role).update(message_keys(message)));
    return *this;
  }

  Diagnostics& add(const char* role, const std::vector<Diagnostic>& messages) {
    for (const Diagnostic& message : messages) add(role, message);
    return *this;
  }

  [[nodiscard]] Value value() const { return items_; }

 private:
  std::vector<Value> items_;
};

Record reason_keys(const Diagnostic& reason, const std::vector<Diagnostic>& notes = {},
                   const Diagnostic& gap_note = {}) {
  const Value all = Diagnostics().add("reason", reason).add("note", notes).add("gap_note", gap_note).value();
  return Record().set("reason_code", reason.code).set("diagnostics", all);
}

/// The program lists these with the file. In C they share an entry with a result, which has its own
/// "diagnostics".
Record library_warning_keys(const std::vector<Diagnostic>& warnings,
                            const std::vector<Diagnostic>& faults = {}) {
  Record keys;
  keys.set("warnings", texts_of(warnings), kLibrary | kDraw);
  return keys.set("warning_diagnostics", Diagnostics().add("warning", warnings).add("fault", faults).value(),
                  kLibrary | kDraw);
}

Record bound_keys(const Certificate& found) {
  Record keys;
  keys.set("status", to_string(found.status));
  keys.set("reason", found.reason);
  keys.set("note", found.note);
  keys.set("deviation_bound", found.deviation);
  keys.set("speed_bound", found.speed_bound());
  keys.set("speed_range", Numbers{found.speed.lower, found.speed.upper}, kDetail);
  keys.set("length", found.length.value);
  keys.set("length_error", found.length.error, kDetail);
  keys.set("tangent_error", found.fairness.tangent_error, kDetail);
  keys.set("curvature_error", found.fairness.curvature_error, kDetail);
  keys.set("end_curvature_error", found.fairness.end_curvature_error, kDetail);
  keys.set("fairness_proven", found.fairness.proven, kDetail);
  return keys;
}

Record size_keys(const Curve& before, const Curve& after) {
  Record keys;
  keys.set("poles_before", before.distinct_poles());
  keys.set("poles_after", after.distinct_poles());
  keys.set("degree_before", before.degree(), kDetail);
  keys.set("degree_after", after.degree(), kDetail);
  return keys;
}

/// Pairs of a parameter and its image.
std::vector<Value> samples_of(const ParameterMap& map) {
  constexpr int kSteps = 64;  // Enough to plot it. The libraries give the map itself.
  std::vector<Value> pairs;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = std::lerp(map.domain().lower, map.domain().upper, 1.0 * i / kSteps);
    pairs.emplace_back(Numbers{t, map.forward(t)});
  }
  return pairs;
}

Record witness_keys(const Witness& witness) {
  Record keys;
  keys.set("parameter", witness.parameter);
  keys.set("point", Numbers(witness.point.begin(), witness.point.end()));
  return keys;
}

}  // namespace

Record keys_of(const Error& error) {
  return Record()
      .set("error", error.what())
      .set("diagnostics", Diagnostics().add("error", error.diagnostic()).value());
}

Record warning_keys(const std::vector<Diagnostic>& warnings) {
  return Record()
      .set("warnings", texts_of(warnings))
      .set("diagnostics", Diagnostics().add("warning", warnings).value());
}

Record keys_of(const Curve& input, const Result& result) {
  const Certificate& found = result.certificate;
  return bound_keys(found)
      .update(size_keys(input, result.curve))
      .update(reason_keys(found.reason_data, found.note_data));
}

Record keys_of(const Curve& curve, const Inspection& found) {
  Record keys;
  keys.set("needs_cleaning", found.needs_cleaning);
  keys.set("p", found.p);
  keys.set("q", found.q);
  keys.set("J", found.j);
  keys.set("drift", found.drift, kDetail);
  keys.set("length", found.length.value);
  keys.set("length_error", found.length.error, kDetail);
  keys.set("degree", curve.degree());
  keys.set("poles", curve.distinct_poles());
  keys.set("rational", curve.rational(), kDetail);
  keys.set("periodic", curve.periodic(), kDetail);
  keys.set("c0_knots", found.c0_knots, kDetail);
  keys.set("c0_knots", found.c0_knots.size(), kDraw);
  keys.set("needless_c0_knots", found.needless_c0_knots, kDetail);
  keys.set("corners", found.corners, kDetail);
  keys.set("cusps", found.cusps, kDetail);
  keys.set("zero_speeds", found.zero_speeds, kDetail);
  keys.set("zero_speeds", found.zero_speeds.size(), kDraw);
  return keys;
}

Record keys_of(const Retimed& retimed) {
  // A curve that was kept as it came does not follow the law, so nothing is known of it against the law.
  const auto measured = [&](double figure) {
    return retimed.result.certificate.changed() ? figure : kUnmeasured;
  };
  Record keys;
  keys.set("law_deviation", measured(retimed.law_deviation));
  keys.set("speed_error", measured(retimed.speed_error), kDetail);
  keys.set("distance_error", measured(retimed.distance_error));
  keys.set("stretch", measured(retimed.stretch));
  keys.set("duration", measured(retimed.result.curve.domain().width()));
  Numbers times;
  for (const CornerPass& corner : retimed.corners_at_speed) times.push_back(corner.time);
  keys.set("corner_times", times);
  return keys.update(library_warning_keys(warnings_of(retimed, "the curve")));
}

Record keys_of(const MatchedSection& section) {
  Record keys;
  keys.set("reversed", section.reversed, kDetail);
  return keys;
}

Record keys_of(const Matching& matching) {
  Record keys;
  keys.set("corners", matching.corners, kDetail);
  keys.set("pins", matching.pins, kDetail);
  keys.set("mismatch", matching.mismatch);
  keys.set("longest_ruling", matching.longest_ruling);
  return keys.update(library_warning_keys(matching.warning_data));
}

std::vector<Diagnostic> warnings_of(const Loft& loft) {
  std::vector<Diagnostic> all;
  for (const Wall& wall : loft.walls)
    all.insert(all.end(), wall.matching.warning_data.begin(), wall.matching.warning_data.end());
  return all;
}

double distance_bound(const Loft& loft) {
  double most = loft.guide_distances.empty() ? kUnmeasured : 0;
  for (const double distance : loft.section_distances) most = worse(most, distance);
  for (const double distance : loft.guide_distances) most = worse(most, distance);
  return most;
}

Record keys_of(const Loft& loft) {
  std::size_t poles = 0;
  for (const Wall& wall : loft.walls) poles += wall.surface.distinct_poles();
  Record keys = keys_of(loft.walls.front().matching);
  keys.update(library_warning_keys(warnings_of(loft), loft.fault_data));
  keys.set("faults", loft.faults);
  keys.set("walls", loft.walls.size());
  keys.set("surface_poles", poles);
  keys.set("order", std::vector<double>(loft.order.begin(), loft.order.end()));
  keys.set("distance_bound", distance_bound(loft));
  keys.set("section_distances", loft.section_distances);
  keys.set("guide_distances", loft.guide_distances);
  return keys;
}

Record keys_of(const Curve& function, const Inverse& inverse, double tolerance) {
  Record keys;
  keys.set("status", to_string(inverse.status));
  keys.set("reason", inverse.reason);
  keys.set("error_bound", inverse.error);
  keys.set("tolerance", tolerance);
  keys.set("poles_before", function.distinct_poles());
  keys.set("poles_after", inverse.function.distinct_poles());
  return keys.update(reason_keys(inverse.reason_data));
}

Status status_of(const StandardForm& form) {
  return form.deviation == 0 ? Status::kUnchanged : Status::kImproved;
}

Record keys_of(const StandardForm& form) {
  Record keys;
  keys.set("status", to_string(status_of(form)));
  keys.set("deviation_bound", form.deviation);
  keys.set("cuts", form.cuts);
  keys.set("cancelled", form.cancelled);
  keys.set("poles_after", form.curve.distinct_poles());
  return keys;
}

Record keys_of(const PointFit& fit, std::size_t points) {
  Record keys;
  keys.set("status", to_string(fit.status));
  keys.set("reason", fit.reason);
  keys.set("points", points, kProgram);
  keys.set("parameters", fit.parameters, kLibrary);
  keys.set("degree_after", fit.curve.degree(), kDetail);
  keys.set("poles_after", fit.curve.distinct_poles(), kDetail);
  keys.set("distance_bound", fit.distance);
  keys.set("poles_after", fit.curve.distinct_poles(), kDraw);  // Scripts may rely on its place in the list.
  keys.set("rms", fit.rms, kDetail);
  keys.set("notes", fit.notes);
  return keys.update(reason_keys(fit.reason_data, fit.note_data));
}

Record keys_of(const Distance& distance) {
  const std::optional<Witness>& witness = distance.witness;
  Record keys;
  keys.set("answer", to_string(distance.answer));
  keys.set("lower", distance.lower);
  keys.set("upper", distance.upper);
  keys.set("reason", distance.reason, kDetail);
  keys.set("reversed", distance.reversed);
  keys.set("reason", distance.reason, kDraw);  // Scripts may rely on its place in the list.
  keys.set("witness", witness ? Value(witness_keys(*witness)) : Value(kUnmeasured), kProgram);
  keys.set("witness", witness ? Numbers{witness->parameter} : Numbers{}, kLibrary);
  keys.set("map", samples_of(distance.map), kProgram);
  return keys.update(reason_keys(distance.reason_data));
}

#ifdef REPARAM_WITH_OCCT

Record keys_of(const occt::CurveReport& curve) {
  Record keys;
  keys.set("name", curve.id.name);
  keys.set("part", curve.id.part);
  keys.update(bound_keys(curve.certificate));
  keys.set("gap_growth", curve.gap_growth);
  keys.set("gap_bound", curve.gap.value_or(kUnmeasured));
  keys.set("gap_note", curve.gap_note);
  keys.set("pcurve_projected", curve.projected);
  keys.set("spared", curve.spared);
  keys.set("joined", curve.joined);
  keys.update(size_keys(curve.before, curve.after));
  const Certificate& found = curve.certificate;
  return keys.update(reason_keys(found.reason_data, found.note_data, curve.gap_note_data));
}

Record keys_of(const occt::SurfaceReport& surface) {
  Record keys;
  keys.set("name", surface.id.name);
  keys.set("part", surface.id.part);
  keys.set("status", to_string(surface.status));
  keys.set("reason", surface.reason);
  keys.set("deviation_bound", surface.deviation);
  keys.set("poles_before", surface.poles_before);
  keys.set("poles_after", surface.poles_after);
  return keys.update(reason_keys(surface.reason_data));
}

namespace {

Record named(const occt::CurveName& id) { return Record().set("name", id.name).set("part", id.part); }

Record verdict_keys(const std::optional<occt::Diagnosis>& checked) {
  const occt::Diagnosis found = checked.value_or(occt::Diagnosis{});
  std::vector<Value> bodies;
  bodies.reserve(found.bodies.size());
  for (const occt::BodyReport& body : found.bodies) {
    bodies.emplace_back(named(body.id)
                            .set("verdict", to_string(body.verdict))
                            .set("faults", texts_of(body.faults))
                            .set("diagnostics", Diagnostics().add("fault", body.faults).value()));
  }
  Record keys;
  keys.set("verdict", checked ? Value(to_string(found.verdict)) : Value(kUnmeasured));
  keys.set("needs", found.needs);
  keys.set("hints", texts_of(found.hints));
  keys.set("hint_diagnostics", Diagnostics().add("hint", found.hints).value(), kProgram);
  return keys.set("bodies", std::move(bodies), kProgram);
}

Record sewing_keys(const occt::SewingReport& sewing) {
  std::vector<Value> openings;
  openings.reserve(sewing.openings.size());
  for (const auto& [part, place, width, length] : sewing.openings) {
    openings.emplace_back(Record()
                              .set("part", part)
                              .set("place", Numbers(place.begin(), place.end()))
                              .set("width", width)
                              .set("length", length));
  }
  Record keys;
  keys.set("tolerance", sewing.tolerance);
  keys.set("gap_bound", sewing.gap);
  keys.set("edges", sewing.edges);
  keys.set("solids", sewing.solids);
  keys.set("voids", sewing.voids);
  keys.set("reoriented", sewing.reoriented);
  return keys.set("openings", std::move(openings));
}

}  // namespace

Record fault_keys(const occt::Survey& survey) {
  std::vector<Value> faces;
  for (const occt::SurfaceSurvey& face : survey.c0_faces)
    faces.emplace_back(named(face.id).set("c0_knots", face.c0_knots).set("creases", face.creases));
  std::vector<Value> gaps;
  for (const occt::GapSurvey& edge : survey.gaps)
    gaps.emplace_back(
        named(edge.id).set("gap", edge.gap).set("proven", edge.proven).set("edge_tolerance", edge.declared));
  return verdict_keys(survey.diagnosis).set("c0_faces", std::move(faces)).set("gaps", std::move(gaps));
}

namespace {

Record keys_of(const occt::FormReport& line) {
  Record keys = named(line.id);
  keys.set("kind", line.is_surface ? "surface" : "curve");
  keys.set("form", line.form);
  keys.set("deviation_bound", line.deviation);
  keys.set("reason", line.reason.text);
  return keys.update(reason_keys(line.reason));
}

/// Nothing unless it is a report of `heal`.
Record repair_keys(const occt::Report& report) {
  Record keys;
  if (!report.gaps) return keys;
  keys.set("pcurves_rebuilt", report.gaps->pcurves);
  keys.set("wide_gaps", report.gaps->wide);
  keys.set("unproven_gaps", report.gaps->unproven);
  keys.set("edge_tolerances_raised", report.gaps->edges.raised);
  keys.set("edge_tolerances_lowered", report.gaps->edges.lowered);
  keys.set("vertex_tolerances_raised", report.gaps->vertices.raised);
  keys.set("vertex_tolerances_lowered", report.gaps->vertices.lowered);
  keys.set("true_on_import", report.gaps->true_on_import);
  keys.set("uncertainty_raised_to", report.gaps->uncertainty > 0 ? report.gaps->uncertainty : NAN);
  keys.set("new_faces", report.new_faces);
  keys.set("new_edges", report.new_edges);
  std::vector<Value> forms;
  for (const occt::FormReport& line : report.forms) forms.emplace_back(keys_of(line));
  keys.set("forms", std::move(forms));
  if (report.sewing) keys.set("sewing", sewing_keys(*report.sewing));
  keys.update(verdict_keys(report.diagnosis));
  return keys;
}

}  // namespace

Record keys_of(const occt::CurveSurvey& curve) {
  Record keys;
  keys.set("name", curve.id.name);
  keys.set("part", curve.id.part);
  keys.set("needs_cleaning", curve.inspection.needs_cleaning);
  keys.set("obstacle", curve.obstacle);
  keys.update(keys_of(curve.curve, curve.inspection));
  return keys.set("diagnostics", Diagnostics().add("obstacle", curve.obstacle_data).value());
}

Record keys_of(const occt::FileReport& file) {
  const occt::Times& times = file.report.seconds;
  Record seconds;
  seconds.set("read", times.read);
  seconds.set("curves", times.curves);
  seconds.set("pcurves", times.pcurves);
  seconds.set("model", times.model);
  seconds.set("write", times.write);
  Record verified;
  for (const occt::Comparison& figure : file.verified)
    verified.set(figure.name, Record().set("before", figure.before).set("after", figure.after));
  Record keys;
  keys.set("tolerance", file.report.tolerance);
  keys.set("pcurve_deviation_bound", file.report.pcurve_deviation);
  keys.set("bytes_before", file.bytes_before);
  keys.set("bytes_after", file.bytes_after);
  keys.set("seconds", std::move(seconds));
  keys.update(repair_keys(file.report));
  if (const std::optional<occt::BrepRepairs>& rest = file.left_for_brep) {
    keys.set("left_for_brep", Record()
                                  .set("surfaces", rest->surfaces)
                                  .set("curves", rest->curves)
                                  .set("pcurves", rest->pcurves)
                                  .set("edge_tolerances_raised", rest->edges.raised)
                                  .set("edge_tolerances_lowered", rest->edges.lowered));
  }
  if (!file.verified.empty()) keys.set("verified", std::move(verified));
  return keys;
}

double deviation_of(const occt::Report& report) {
  double deviation = 0;
  for (const occt::CurveReport& curve : report.curves)
    deviation = worse(deviation, curve.certificate.changed() ? curve.certificate.deviation : 0);
  for (const occt::SurfaceReport& surface : report.surfaces) deviation = worse(deviation, surface.deviation);
  for (const occt::FormReport& form : report.forms) deviation = worse(deviation, form.deviation);
  return deviation;
}

Record totals_of(const occt::Report& report) {
  double speed = report.curves.empty() ? kUnmeasured : 0;
  std::vector<std::string> reasons;
  Diagnostics diagnostics;
  const auto add_reason = [&](const occt::CurveName& id, const auto& holder) {
    if (holder.reason.empty()) return;
    reasons.insert(reasons.end(), {id.name, holder.reason});
    diagnostics.add("reason", holder.reason_data, Record().set("name", id.name));
  };
  for (const occt::CurveReport& curve : report.curves) {
    speed = worse(speed, curve.certificate.speed_bound());
    add_reason(curve.id, curve.certificate);
  }
  Record keys;
  keys.set("curves", report.curves.size());
  for (const Status status : {Status::kImproved, Status::kUnchanged, Status::kPartial, Status::kSkipped}) {
    std::size_t count = 0;
    for (const occt::CurveReport& curve : report.curves) count += curve.certificate.status == status ? 1 : 0;
    keys.set(to_string(status), count);
  }
  keys.set("deviation_bound", deviation_of(report));
  keys.set("speed_bound", speed);
  std::size_t surfaces = 0;
  for (const occt::SurfaceReport& surface : report.surfaces) {
    surfaces += surface.status == Status::kImproved || surface.status == Status::kPartial ? 1 : 0;
    add_reason(surface.id, surface);
  }
  if (report.gaps) keys.set("surfaces_changed", surfaces).update(repair_keys(report));
  keys.set("reasons", reasons);
  keys.set("warnings", report.warnings);
  return keys.set("diagnostics", diagnostics.add("warning", report.warning_data).value());
}

#endif

}  // namespace reparam::plugin
