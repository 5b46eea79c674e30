// The units, the uncertainty and the part that hold for each record, from the representation that it is in.
#pragma once

#include <optional>
#include <unordered_map>

#include "step/records.hpp"

namespace reparam::occt::step {

struct Context {
  double length = 1;                             ///< The unit, in millimetres.
  double angle = 1;                              ///< The unit, in radians.
  double uncertainty = 0;                        ///< In millimetres. Zero if none is declared.
  std::optional<Index> uncertainty_record = {};  ///< The measure that declares it.
  Diagnostic unit_fault = {};                    ///< Why the units cannot be relied on, if they cannot.
};

/// The number in the record of a measure.
Value measure_value(const Records& records, Index record);

class Contexts {
 public:
  explicit Contexts(const Records& records);

  /// That of the most representations.
  [[nodiscard]] const Context& usual() const { return usual_; }

  [[nodiscard]] Context of(Index record) const;

  /// The name of the product whose shape the record is in, or nothing.
  [[nodiscard]] std::string part(Index record) const;

 private:
  static constexpr Index kNone = ~Index{0};

  /// Gives the representation each record below it that is in none yet.
  void assign_items(Index representation);
  void name_parts();

  const Records* records_;
  std::unordered_map<Index, Context> contexts_;   ///< Of each representation.
  std::unordered_map<Index, std::string> parts_;  ///< Likewise.
  std::vector<Index> representations_;            ///< The one that each record is in.
  std::vector<bool> mixed_units_;                 ///< In representations with different units.
  Context usual_;
  bool one_unit_ = true;
};

}  // namespace reparam::occt::step
