// tests/plugin/test_remedies.py provokes the common causes, and checks that the advice works.
#include "remedies.hpp"

#include <array>
#include <string_view>

namespace reparam::cli {
namespace {

using option::kClean;
using option::kDistance;
using option::kHeal;
using option::kInspect;
using option::kInvert;
using option::kMatch;
using option::kRetime;
using option::kSample;

constexpr option::Commands kChanging = kClean | kRetime | kMatch;

struct Remedy {
  option::Commands commands;
  std::string_view code;  ///< Of the message, or of one that it mentions.
  std::string_view advice;
};

/// The first that fits is given, so a cause stands before the target that it makes a curve miss.
constexpr auto kRemedies = std::to_array<Remedy>({
    // Wires.
    {kMatch, "wire-has-gap",
     "a --tolerance of four times the gap closes it, and --no-join takes each edge alone"},
    {kRetime | kSample | kDistance, "wire-has-gap", "--no-join takes each edge alone"},
    {kRetime | kMatch, "gaps-spend-tolerance", "give a larger --tolerance, or --no-join"},
    {kMatch, "open-among-closed", "a --tolerance of four times that gap closes it"},
    {kMatch, "one-section", "--no-join keeps apart edges that touch"},

    // Pairing and lofting.
    {kMatch, "holes-need-loft", "give --loft"},
    {kMatch, "odd-pin", "--pin NAME:X,Y,Z adds a pin to one section"},
    {kMatch, "the-pins", "move a --pin, or leave it out"},
    {kMatch, "features-too-close", "a larger --corner-angle leaves fewer corners"},
    {kMatch, "across-axis", "give another --axis, or --by arc-length"},
    {kMatch, "turns-along-axis", "give another --axis, or --by arc-length"},
    {kMatch, "no-extent-along-axis", "give another --axis, or --by arc-length"},
    {kMatch, "not-star-shaped", "give another --centre, or --by arc-length"},
    {kMatch, "needs-centre", "give one with --centre"},
    {kMatch, "quadratic-past-degree", "--exact is one"},
    {kMatch, "too-many-shared-poles", "that is --method smooth"},
    {kMatch, "loft-weights-not-positive", "that is --ruled, or --method smooth"},
    {kMatch, "rulings-cross", "--pin or --by closest pairs them otherwise"},
    {kMatch, "surface-crosses-itself", "--pin or --by closest pairs the sections otherwise"},
    {kMatch, "open-in-solid", "leave out --solid, or close a small gap with a larger --tolerance"},
    {kMatch, "cap-not-plane", "leave out --solid"},
    {kMatch, "guide-misses", "give a larger --tolerance"},
    {kMatch, "surface-may-miss", "give a larger --tolerance"},

    // Laws and samples.
    {kRetime, "law-past-length", "--stretch does that"},
    {kRetime, "law-past-parameter", "--stretch does that"},
    {kRetime, "law-end-moved", "--stretch fits the law to the curve"},
    {kRetime, "corner-at-speed",
     "a table of distance and speed can stop there, and a larger --corner-angle rounds off a slight corner"},
    {kRetime, "corners-at-speed",
     "a table of distance and speed can stop there, and a larger --corner-angle rounds off a slight corner"},
    {kSample, "too-many-samples", "give a larger --step or a smaller --count"},

    // Budgets and tolerances.
    {kChanging | kInvert, "out-of-pieces", "give a larger --max-pieces"},
    {kChanging, "zero-speed-needs-refit", "--method smooth can"},
    {kChanging | kHeal | kInspect | kInvert, "tolerance-below-roundoff", "--tolerance sets it"},
    {kChanging | kHeal | kInspect | kInvert, "tolerance-too-fine-to-join", "--tolerance sets it"},
    {kChanging | kHeal | kInspect | kInvert, "tolerance-too-fine-for-curve", "--tolerance sets it"},
    {kChanging | kHeal | kInspect | kInvert, "tolerance-too-fine-for-surface", "--tolerance sets it"},
    {kChanging, "composition-roundoff", "give a larger --tolerance"},
    {kClean | kRetime, "curvature-changed", "a larger --curvature-tolerance accepts that"},
    {kChanging, "speed-uneven", "give a larger --tolerance or --speed-tolerance"},
    {kClean, "parameter-off-length", "give a larger --length-tolerance"},
    {kChanging, "out-of-rounds", "give a larger --tolerance"},
    {kChanging, "out-of-refinements", "give a larger --tolerance"},
    {kMatch, "no-shared-knots", "give a larger --tolerance"},
    {kClean, "kink-rounded", "--corner-angle sets that"},
    {kClean, "points-to-unknown-entity", "--rebuild drops what OCCT does not import, and so frees the curve"},
    {kClean, "cannot-update", "--rebuild drops what OCCT does not import, and so frees the curve"},
    {kDistance, "distance-undecided", "a --tolerance outside that range decides it"},

    // Options that do not go together.
    {kChanging, "max-degree-out-of-range", "--max-degree and --continuity set them"},
    {kClean, "length-tolerance-needs-exact", "add --exact"},
    {kRetime, "smooth-law-has-no-speeds", "that is --feed"},
    {kRetime, "needs-two-speeds", "give them with --speeds"},
    {kRetime, "parameter-law-takes-no-feed", "--by distance reads it as distances"},
});

}  // namespace

std::string_view remedy_for(const Diagnostic& message, option::Command command) {
  for (const auto& [commands, code, advice] : kRemedies) {
    if ((commands & command) != 0 && message.has(code)) return advice;
  }
  return {};
}

std::string with_remedy(const Diagnostic& message, option::Command command) {
  const std::string_view advice = remedy_for(message, command);
  return advice.empty() ? message.text : message.text + "; " + std::string(advice);
}

}  // namespace reparam::cli
