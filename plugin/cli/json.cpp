#include "json.hpp"

namespace reparam::cli {

Json json_of(const occt::CurveReport& curve) {
  const Certificate& certificate = curve.certificate;
  return {{"name", curve.id.name},
          {"part", curve.id.part},
          {"status", to_string(certificate.status)},
          {"reason", certificate.reason},
          {"note", certificate.note},
          {"deviation_bound", certificate.deviation},
          {"speed_bound", certificate.speed_bound()},
          {"speed_range", {certificate.speed.lower, certificate.speed.upper}},
          {"length", certificate.length.value},
          {"length_error", certificate.length.error},
          {"gap_growth", curve.gap_growth},
          {"pcurve_projected", curve.projected},
          {"poles_before", curve.before.distinct_poles()},
          {"poles_after", curve.after.distinct_poles()},
          {"degree_before", curve.before.degree()},
          {"degree_after", curve.after.degree()}};
}

Json json_of(const occt::CurveSurvey& curve) {
  const Inspection& found = curve.inspection;
  return {{"name", curve.id.name},
          {"part", curve.id.part},
          {"needs_cleaning", found.needs_cleaning},
          {"obstacle", curve.obstacle},
          {"p", found.p},
          {"q", found.q},
          {"J", found.j},
          {"drift", found.drift},
          {"length", found.length.value},
          {"length_error", found.length.error},
          {"degree", curve.curve.degree()},
          {"poles", curve.curve.distinct_poles()},
          {"rational", curve.curve.rational()},
          {"periodic", curve.curve.periodic()},
          {"c0_knots", found.c0_knots},
          {"needless_c0_knots", found.needless_c0_knots},
          {"corners", found.corners},
          {"cusps", found.cusps},
          {"zero_speeds", found.zero_speeds}};
}

Json json_of(const occt::FileReport& file) {
  const occt::Times& seconds = file.report.seconds;
  Json json = {{"tolerance", file.report.tolerance},
               {"warnings", file.report.warnings},
               {"seconds",
                {{"read", seconds.read},
                 {"curves", seconds.curves},
                 {"pcurves", seconds.pcurves},
                 {"model", seconds.model},
                 {"write", seconds.write}}}};
  for (const auto& [name, before, after] : file.verified)
    json["verified"][name] = {{"before", before}, {"after", after}};
  return json;
}

}  // namespace reparam::cli
