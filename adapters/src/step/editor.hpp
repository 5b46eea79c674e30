// Changes some records of a STEP file, and keeps every other byte.
#pragma once

#include <map>

#include "reparam/surface.hpp"
#include "step/records.hpp"

namespace reparam::occt::step {

class Editor {
 public:
  explicit Editor(const Records& records);

  /// Makes a curve of any kind this spline, under its own id and name. Its points stand before it.
  void put_spline(Index record, const Curve& curve);

  /// Makes the spline at this place among a record's parameters this one, for that record alone. If it has
  /// other users, it stays for them.
  void put_own_spline(Index user, std::size_t place, const Curve& curve);

  /// Makes a spline surface this one, under its own id and name, and with its flags.
  void put_surface(Index record, const Surface& surface);

  /// Makes a curve or a surface a simple record of another type, under its own id and name. `attributes` are
  /// those after the name.
  void put_record(Index record, std::string_view type, std::string_view attributes);

  /// Writes a PCURVE on a surface before a record, with all that it needs, and returns its id.
  std::uint64_t add_pcurve(Index before, Index surface, const Curve& pcurve);
  /// Writes a new record before another, and returns its id. `body` is what follows the equals sign.
  std::uint64_t add_record(Index before, std::string_view body);

  /// Notes that one reference to a record is gone.
  void let_go(Index record);

  void put_number(const Value& old, double value);
  void put_word(const Value& old, std::string word);
  void put_reference(const Value& old, Index record);

  /// Leaves the record's id to a type that no importer knows.
  void blank(Index record);

  /// Without the geometry that only replaced curves referred to.
  std::string text();

 private:
  struct Edit {
    std::size_t end;
    std::string text;
  };

  std::uint64_t new_id();
  std::uint64_t point_id(const Point& point, int dimension, Index old, std::string& lines);
  /// The records of a spline and its points. An end that has not moved keeps its point in `old_poles`.
  std::string spline_text(std::uint64_t id, std::string_view name, std::string_view flags, const Curve& curve,
                          std::span<const Index> old_poles);
  /// The same with the name and the flags of a curve's record.
  std::string spline_like(Index record, std::uint64_t id, const Curve& curve);
  [[nodiscard]] std::string_view name_text(const Value& name) const;
  void release(Index record);
  void drop(Index record);
  [[nodiscard]] std::string wrapped(std::string_view start, std::string_view rest) const;

  const Records* records_;
  std::string_view newline_;
  std::uint64_t last_id_;
  std::vector<std::size_t> users_;  ///< How many references to each record are left.
  std::vector<Index> replaced_;
  std::vector<Index> let_go_;
  std::map<std::size_t, std::string> additions_;  ///< By where they go.
  std::uint64_t parameter_space_ = 0;  ///< The context of the pcurves that were added, once there is one.
  std::map<std::size_t, Edit> edits_;  ///< By where they begin.
};

}  // namespace reparam::occt::step
