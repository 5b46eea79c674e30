// Bloomenthal and Cohen's Method 1: the curve is composed with a monotone map, which keeps its shape exactly.
#pragma once

#include "driver/driver.hpp"
#include "map_fit/map_builder.hpp"

namespace reparam::detail {

/// The subject under a map that is cut for it, in at least this degree. Nothing if roundoff spoils it.
std::optional<Candidate> composition_of(const Subject& subject, Substitution map, int degree = 0);

/// With a map that is built to follow a schedule.
class Exact final : public Builder {
 public:
  Exact(const Subject& subject, MapBuilder map) : subject_(&subject), map_(std::move(map)) {}

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const std::vector<Fault>> faults) override {
    return map_.refine(faults.front());
  }
  [[nodiscard]] Removal removal() const override { return Removal::kRoundoff; }

 private:
  const Subject* subject_;
  MapBuilder map_;
};

/// With a map that is given.
class Composition final : public Builder {
 public:
  Composition(const Subject& subject, const Substitution& map) : subject_(&subject), map_(&map) {}

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const std::vector<Fault>> /*faults*/) override {
    return "the roundoff of the composition exceeds the tolerance";
  }
  [[nodiscard]] Removal removal() const override { return Removal::kRoundoff; }

 private:
  const Subject* subject_;
  const Substitution* map_;
};

}  // namespace reparam::detail
