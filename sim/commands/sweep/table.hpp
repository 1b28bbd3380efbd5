// The rows of a sweep as a table for people.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sim/commands/report/table.hpp"
#include "sim/commands/sweep/sweep.hpp"

namespace ringsim {

class SweepTable {
 public:
  explicit SweepTable(const Axes& axes);

  void add(const SweepRow& row);

  // What is the same in all rows stands once above the table, and has no column.
  [[nodiscard]] std::string text() const;

 private:
  struct Column {
    std::string name;
    char alignment = 'l';
    bool always = false;
    std::set<std::string> seen;  // up to two different cells
  };

  struct Entry {
    Row setting;  // a cell for each column; empty where it is not known
    Row figures;
    std::string reason;  // if there are no figures
  };

  const Axes& axes_;
  std::vector<Column> columns_;
  std::vector<Entry> entries_;
  bool checked_ = false;
  bool full_ = false;
  bool padded_ = false;
};

}  // namespace ringsim
