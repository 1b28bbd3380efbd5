// This folder reads a table of text, such as a spreadsheet's CSV or a program's printed output.
// Such a file does not say its separator, its decimal mark or whether it has a header, so each of
// those is a step that works it out from the cells and fills in the Table. The steps stand below,
// in the order in which parse_table takes them.
#pragma once

#include <string_view>
#include <vector>

#include "sim/io/reading.hpp"

namespace ringsim::io {

struct Table {
  std::vector<Line> lines;  // neither blank nor comments; in the end, the rows of numbers
  std::vector<Int> gaps;    // the first line of each run of blank lines or empty rows
  char separator = 0;       // a space stands for any run of blanks
  char decimal = '.';
  std::size_t margin = 0;  // the cells before the numbers of each row: empty ones, then a label
  // The cells of a row, with the margin, if text above the numbers may name the columns, and else
  // 0. Such rows may have flaws.
  std::size_t named_width = 0;
  std::vector<std::size_t> text_columns;  // counted from the margin; they are skipped too
  std::vector<Line> remarks;              // those near the start
  std::vector<Line> headings;             // the last titles and headers above the numbers
  bool may_have_sizes = true;             // a list or a column of labels has none
  std::size_t count_lines = 0;            // the first lines, if they are short and hold only counts

  void add_heading(Line line) {
    constexpr std::size_t most = 8;
    if (headings.size() == most) headings.erase(headings.begin());
    headings.push_back(line);
  }
};

// Drops comments and empty rows, obeys "sep=;", and finds the rows of [1 2; 3 4].
Table collect_lines(std::string_view text, const Reading& reading);

// A line from the middle of the numbers, to which titles and headers are compared.
Line typical_line(const Table& table);

void choose_separator(Table& table, const Reading& reading);

// Drops titles and headers, and sets the margin.
void skip_labels(Table& table, const Reading& reading);

void choose_decimal_mark(Table& table, const Reading& reading);

Matrix read_values(const Table& table, const Reading& reading);

// The numbers of a line of one to three positive whole numbers, and none for any other line.
std::vector<Int> counts_in(std::string_view line);

// For read_values: `numbers` is one row of all the numbers, and `widths` has how many each line
// gave. If the first are sizes that agree with the rest, this makes it that matrix, and returns
// true.
bool apply_sizes(Matrix& numbers, const std::vector<Int>& widths, const Table& table,
                 const Reading& reading);

// Gives the matrix the text above its numbers, and the lines of it that may name the columns.
void keep_headings(Matrix& matrix, const Table& table, const Reading& reading);

}  // namespace ringsim::io
