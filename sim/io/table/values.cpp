// Reads the numbers of a table and works out its shape.
#include <algorithm>
#include <limits>
#include <set>

#include "sim/io/number.hpp"
#include "sim/io/table/cells.hpp"
#include "sim/io/table/table.hpp"

namespace ringsim::io {
namespace {

// Entries in reading order. They are real until a complex one comes.
class Entries {
 public:
  explicit Entries(const Reading& reading) : reading_(reading) {}

  [[nodiscard]] Int size() const { return size_; }

  void expect(Int more) { reading_.make_room(matrix_.values, more * matrix_.parts); }

  void append(Number number, Int count) {
    if (count > most_matrix_entries - size_) {
      throw reading_.error("the matrix is past the limit of {} entries", most_matrix_entries);
    }
    if (number.complex && matrix_.parts == 1) make_complex();
    expect(count);
    for (Int i = 0; i < count; ++i) {
      matrix_.values.push_back(number.real);
      if (matrix_.parts == 2) matrix_.values.push_back(number.imaginary);
    }
    size_ += count;
  }

  // Puts NaN in the place of the entries from `first` on. `error` is asked once for each column.
  void put_flaw(Int first, Int column, const std::function<Error()>& error) {
    size_ = first;
    matrix_.values.resize(first * matrix_.parts);
    append({std::numeric_limits<float>::quiet_NaN()}, 1);
    if (!flawed_.insert(column).second) return;
    reading_.make_room(matrix_.flaws, 1);
    matrix_.flaws.push_back({column, std::make_shared<Error>(error())});
  }

  Matrix take_as_row() {
    matrix_.rows = 1;
    matrix_.columns = size_;
    return std::move(matrix_);
  }

 private:
  void make_complex() {
    expect(size_);
    matrix_.parts = 2;
    matrix_.values.resize(2 * size_);
    for (Int i = size_ - 1; i >= 0; --i) {
      matrix_.values[2 * i] = matrix_.values[i];
      matrix_.values[(2 * i) + 1] = 0;
    }
  }

  Reading reading_;
  Matrix matrix_;
  Int size_ = 0;
  std::set<Int> flawed_;
};

// Returns false if the cell is not one or more finite numbers.
bool append_cell(Entries& entries, std::string_view cell, char decimal, Int line,
                 const Reading& reading) {
  const auto append = [&](std::string_view text, Int count) {
    const auto number = parse_number(text, decimal);
    if (!number || !is_finite(*number)) return false;
    if (vanishes(*number, text)) reading.note_vanishing(line, [&] { return shown(text); });
    entries.append(*number, count);
    return true;
  };
  if (append(cell, 1)) return true;
  if (const Repeat repeat = split_repeat(cell); repeat.value != cell) {
    return append(repeat.value, repeat.count);
  }
  if (cell.empty() || is_letter(cell.back())) return false;
  while (!cell.empty()) {
    if (!append(take_fortran_field(cell), 1)) return false;
  }
  return true;
}

Error bad_cell(std::string_view cell, std::size_t column, Line line, const Table& table,
               const Reading& reading) {
  if (cell == "*") {
    return reading.error_at(line.number,
                            "this is the scale factor of a MATLAB display, which drops digits; "
                            "save the matrix with writematrix");
  }
  const bool worded = column == 0 && content_of(cell) == Content::word;
  return reading.error_at(line.number, "column {}: {}{}", column + 1,
                          number_problem(cell, table.decimal),
                          worded ? "; start the line with # if it is a remark" : "");
}

void append_line(Entries& entries, Line line, const Table& table, const Reading& reading) {
  const Int start = entries.size();
  bool full = false;  // it is known to have a cell for each named column
  const auto is_full = [&] {
    return full = full || fills(line.text, table.separator, table.named_width);
  };
  CellReader cells(line.text, table.separator);
  for (std::size_t column = 0;; ++column) {
    const auto cell = cells.next();
    if (!cell && (column >= table.named_width || !is_full())) return;
    const std::string_view text = cell.value_or(Cell{}).text;
    const Int first = entries.size();
    const bool skipped = column < table.margin ||
                         std::binary_search(table.text_columns.begin(), table.text_columns.end(),
                                            column - table.margin);
    if (skipped || append_cell(entries, text, table.decimal, line.number, reading)) continue;
    const auto error = [&] { return bad_cell(text, column, line, table, reading); };
    if (!is_full()) throw error();
    entries.put_flaw(first, first - start, error);
  }
}

// Some Fortran compilers wrap each row at about 80 columns: full lines, then a shorter one, over
// and over. Returns the lines that a row takes, or 0.
std::size_t wrapped_lines(const Table& table, const std::vector<Int>& widths) {
  constexpr std::size_t shortest_full_line = 50;
  const auto last =
      std::find_if(widths.begin(), widths.end(), [&](Int n) { return n != widths[0]; });
  const std::size_t period = last - widths.begin() + 1;
  if (table.separator != ' ' || *last > widths[0] || widths.size() % period != 0 ||
      widths.size() == period || table.lines[0].text.size() < shortest_full_line) {
    return 0;
  }
  return std::equal(widths.begin(), widths.end() - static_cast<Int>(period),
                    widths.begin() + static_cast<Int>(period))
             ? period
             : 0;
}

Error ragged_row(const Table& table, const std::vector<Int>& widths, const Reading& reading) {
  std::size_t common = 0;
  std::size_t odd = 1;
  while (widths[odd] == widths[common]) ++odd;
  if (odd == 1 && widths.size() > 2 && widths[1] == widths[2]) std::swap(common, odd);
  const std::size_t shorter = widths[odd] < widths[common] ? odd : common;
  const std::string_view short_line = table.lines[shorter].text;
  const auto separators = std::count(short_line.begin(), short_line.end(), table.separator);
  const Int column = static_cast<Int>(table.margin) + widths[shorter] + 1;
  if (table.separator != ' ' && short_line.ends_with(table.separator) && separators + 1 >= column &&
      !table.lines[odd + common - shorter].text.ends_with(table.separator)) {
    return reading.error_at(table.lines[shorter].number, "column {}: {}", column,
                            number_problem(""));
  }
  const bool one_column = table.separator == ',' && widths[odd] + widths[common] == 3;
  return reading.error_at(
      table.lines[odd].number,
      "this row has {}, but the row on line {} has {}; all rows must be equally long{}",
      counted(widths[odd], "number"), table.lines[common].number, grouped(widths[common]),
      one_column ? " (one column with decimal commas needs a first line 'sep=;')" : "");
}

// In one column, a blank line is how a spreadsheet saves an empty cell.
void check_gaps(const Table& table, Int columns, const Reading& reading) {
  const auto first = std::upper_bound(table.gaps.begin(), table.gaps.end(), table.lines[0].number);
  const auto count = std::lower_bound(first, table.gaps.end(), table.lines.back().number) - first;
  if (count == 0) return;
  const bool double_spaced = count > 1 && count + 1 == std::ssize(table.lines);
  if (columns == 1 && !double_spaced) {
    throw reading.error_at(*first,
                           "the cell is empty; write 0 if it means zero, or delete the line");
  }
  reading.note_at(*first, "skipped an empty row between rows of numbers{}",
                  count > 1 ? fmt::format(", and {} more", count - 1) : "");
}

}  // namespace

Matrix read_values(const Table& table, const Reading& reading) {
  Entries entries(reading);
  std::vector<Int> widths;
  reading.make_room(widths, table.lines.size());
  const Int bytes = table.lines.back().text.end() - table.lines[0].text.begin();
  for (const Line& line : table.lines) {
    const Int before = entries.size();
    if (widths.size() < table.count_lines) {
      for (const Int count : counts_in(line.text)) entries.append({static_cast<float>(count)}, 1);
    } else {
      append_line(entries, line, table, reading);
    }
    widths.push_back(entries.size() - before);
    // A long first row alone must not cause a large allocation.
    if (widths.size() == 1) {
      // With repeat counts, a short file can stand for more numbers than the host holds.
      if (widths[0] > std::ssize(line.text)) {
        reading.check_shape(std::ssize(table.lines), widths[0]);
        reading.require_memory(std::ssize(table.lines) * widths[0] * Int{sizeof(float)});
      }
      entries.expect(std::min(widths[0] * (std::ssize(table.lines) - 1), bytes / 2));
    }
  }
  const Int total = entries.size();
  Matrix matrix = entries.take_as_row();
  // Sizes on lines of their own can only confirm the rows of a table with flaws.
  if (matrix.flaws.empty() || table.count_lines > 0) {
    const bool sized = apply_sizes(matrix, widths, table, reading);
    if (!sized || matrix.columns != widths.back()) matrix.require_numbers();
    if (sized) return matrix;
  }
  Int columns = widths[0];
  if (std::count(widths.begin(), widths.end(), columns) != std::ssize(widths)) {
    if (table.separator == ' ') matrix.require_numbers();
    const std::size_t period = wrapped_lines(table, widths);
    if (period == 0) throw ragged_row(table, widths, reading);
    columns = total / static_cast<Int>(widths.size() / period);
    reading.note_at(table.lines[0].number, "joined every {} lines into one row of {} numbers",
                    period, columns);
  }
  if (columns == 0) throw reading.error("the file holds no numbers");
  if (table.count_lines > 0) {
    throw reading.error_at(table.lines[0].number, "{} does not give the sizes of the rows below it",
                           shown(table.lines[0].text));
  }
  check_gaps(table, columns, reading);
  // It is usually a habit of the writer, but it could be a last column without values.
  if (matrix.flaws.empty() && contains(",;\t", table.separator) &&
      table.lines[0].text.ends_with(table.separator)) {
    reading.note_at(table.lines[0].number, "skipped the empty cells at the ends of rows");
  }
  matrix.rows = total / columns;
  matrix.columns = columns;
  return matrix;
}

}  // namespace ringsim::io
