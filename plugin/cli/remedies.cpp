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
  std::string_view cause;  ///< Words of the library's message.
  std::string_view advice;
};

/// The first that fits is given, so a cause stands before the target that it makes a curve miss.
constexpr auto kRemedies = std::to_array<Remedy>({
    // Wires.
    {kMatch, " has a gap of ",
     "a --tolerance of four times the gap closes it, and --no-join takes each edge alone"},
    {kRetime | kSample | kDistance, " has a gap of ", "--no-join takes each edge alone"},
    {kRetime | kMatch, "leave nothing of the tolerance", "give a larger --tolerance, or --no-join"},
    {kMatch, " is closed; its ends are ", "a --tolerance of four times that gap closes it"},
    {kMatch, "2 sections, but there is 1", "--no-join keeps apart edges that touch"},

    // Pairing and lofting.
    {kMatch, "has holes, which only a loft takes", "give --loft"},
    {kMatch, "cannot be paired; the odd one", "--pin NAME:X,Y,Z adds a pin to one section"},
    {kMatch, "the pins cross each other", "move a --pin, or leave it out"},
    {kMatch, "corners or pins too close together", "a larger --corner-angle leaves fewer corners"},
    {kMatch, "runs straight across the axis", "give another --axis, or --by arc-length"},
    {kMatch, "turns back along the axis", "give another --axis, or --by arc-length"},
    {kMatch, "has no extent along the axis", "give another --axis, or --by arc-length"},
    {kMatch, "is not star-shaped about", "give another --centre, or --by arc-length"},
    {kMatch, "needs a centre off its line", "give one with --centre"},
    {kMatch, "use a moebius method", "--exact is one"},
    {kMatch, "exact sections on shared knots", "that is --method smooth"},
    {kMatch, "weights that are not positive; make it ruled", "that is --ruled, or --method smooth"},
    {kMatch, "the rulings between ", "--pin or --by closest pairs them otherwise"},
    {kMatch, "the surface crosses itself", "--pin or --by closest pairs the sections otherwise"},
    {kMatch, "a solid needs closed sections",
     "leave out --solid, or close a small gap with a larger --tolerance"},
    {kMatch, "so the solid cannot be capped", "leave out --solid"},
    {kMatch, "which is more than the tolerance", "give a larger --tolerance"},

    // Laws and samples.
    {kRetime, "stretch the law to fit", "--stretch does that"},
    {kRetime, "off the curve's end and was moved there", "--stretch fits the law to the curve"},
    {kRetime, "at speed, so its velocity jumps",
     "a table of distance and speed can stop there, and a larger --corner-angle rounds off a slight corner"},
    {kSample, "points, more than the limit", "give a larger --step or a smaller --count"},

    // Budgets and tolerances.
    {kChanging | kInvert, " piece ran out", "give a larger --max-pieces"},
    {kChanging | kInvert, " pieces ran out", "give a larger --max-pieces"},
    {kChanging, "which an exact method cannot mend", "--method smooth can"},
    {kChanging | kHeal | kInspect | kInvert, "is below roundoff for this", "--tolerance sets it"},
    {kChanging, "the roundoff of the composition", "give a larger --tolerance"},
    {kClean | kRetime, "the curvature changed by up to", "a larger --curvature-tolerance accepts that"},
    {kChanging, "the speed is still up to", "give a larger --tolerance or --speed-tolerance"},
    {kClean, "the parameter is still up to", "give a larger --length-tolerance"},
    {kChanging, "refinements ran out", "give a larger --tolerance"},
    {kMatch, "no shared knots were found", "give a larger --tolerance"},
    {kClean, "a smaller corner angle keeps it", "--corner-angle sets that"},
    {kClean, "which reparam cannot update",
     "--rebuild drops what OCCT does not import, and so frees the curve"},
    {kDistance, "undecided, as ", "a --tolerance outside that range decides it"},

    // Options that do not go together.
    {kChanging, "the largest degree is ", "--max-degree and --continuity set them"},
    {kClean, "the length tolerance is for the exact", "add --exact"},
    {kRetime, "has no speeds of its own to keep", "that is --feed"},
    {kRetime, "needs two speeds, at the start", "give them with --speeds"},
    {kRetime, "a law of the parameter has no speed", "--by distance reads it as distances"},
});

}  // namespace

std::string with_remedy(std::string message, option::Command command) {
  for (const auto& [commands, cause, advice] : kRemedies) {
    if ((commands & command) != 0 && message.find(cause) != std::string::npos)
      return message.insert(message.size() - (message.ends_with('.') ? 1 : 0), "; " + std::string(advice));
  }
  return message;
}

}  // namespace reparam::cli
