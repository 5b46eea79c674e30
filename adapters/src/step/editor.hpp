// Changes some records of a STEP file, and keeps every other byte.
#pragma once

#include <map>

#include "reparam/curve.hpp"
#include "step/records.hpp"

namespace reparam::occt::step {

class Editor {
 public:
  explicit Editor(const Records& records);

  /// Makes a curve of any kind this spline, under its own id and name. Its points stand before it.
  void put_spline(Index record, const Curve& curve);

  void put_number(const Value& old, double value);
  void put_word(const Value& old, std::string word);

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
  void release(Index record);
  void drop(Index record);
  [[nodiscard]] std::string wrapped(std::string_view start, std::string_view rest) const;

  const Records* records_;
  std::string_view newline_;
  std::uint64_t last_id_;
  std::vector<std::size_t> users_;  ///< How many references to each record are left.
  std::vector<Index> replaced_;
  std::map<std::size_t, Edit> edits_;  ///< By where they begin.
};

}  // namespace reparam::occt::step
