// The rows of a sweep as a table for people.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sim/commands/report/columns.hpp"
#include "sim/commands/sweep/leads.hpp"

namespace ringsim {

class SweepTable {
 public:
  explicit SweepTable(const Axes& axes);

  void add(const SweepRow& row);

  // What is the same in all rows stands once above the table, and has no column. What many rows
  // would repeat, a refusal or a kernel's note, stands once below it.
  [[nodiscard]] std::string text(const Leads& leads) const;

 private:
  struct Column {
    std::string name;
    char alignment = 'l';
    bool always = false;
    std::set<std::string> seen;  // up to two different cells

    [[nodiscard]] bool is_shown() const { return always || seen.size() > 1; }
  };

  struct Entry {
    Int point = 0;
    Row setting;  // a cell for each column; empty where it is not known
    Row figures;  // a cell for each of RunColumns, or none if the point did not run
    std::string verdict;
    std::string reason;  // why it did not run
    std::vector<std::string> notes;
    std::string unchecked_file;  // the kernel, if it is the user's and its result is not checked
  };

  // The entries that say the same, or the same but for their numbers.
  struct Remark {
    std::string text;  // as the first says it
    std::vector<const Entry*> entries;
    bool varies = false;
  };
  using Said = std::vector<std::pair<std::string, const Entry*>>;

  static std::vector<Remark> gathered(const Said& said, std::size_t most_wordings);
  [[nodiscard]] std::string common_line() const;
  [[nodiscard]] std::string rows_text(const std::vector<const Entry*>& entries,
                                      const Leads& leads) const;
  [[nodiscard]] std::string remark_line(std::string_view opening, const Remark& remark) const;

  const Axes& axes_;
  std::vector<Column> columns_;
  RunColumns figures_;
  std::vector<Entry> entries_;
  bool checked_ = false;
  bool over_budget_ = false;
  bool full_ = false;
  bool tuned_ = false;
};

}  // namespace ringsim
