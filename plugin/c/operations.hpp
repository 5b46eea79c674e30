// The core's operations by name, on named inputs and with named answers.
#pragma once

#include "settings.hpp"

namespace reparam::plugin {

struct Request {
  std::vector<Curve::Data> curves;
  Settings settings;
  std::map<std::string, std::vector<double>, std::less<>> arrays;
};

struct Entry {
  std::map<std::string, std::string, std::less<>> texts = {};
  std::map<std::string, std::vector<double>, std::less<>> numbers = {};
  std::map<std::string, Curve, std::less<>> curves = {};
  std::optional<ParameterMap> map = {};
};

/// Throws Error.
std::vector<Entry> run(std::string_view operation, const Request& request);

/// The answer of an operation that failed.
Entry entry_for(const Error& error);

/// Rows of `dimension` coordinates each.
std::vector<Point> points_of(std::span<const double> flat, int dimension);

}  // namespace reparam::plugin
