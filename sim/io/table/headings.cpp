// Finds the lines above a table's numbers that may name its columns.
#include <algorithm>

#include "sim/io/table/cells.hpp"
#include "sim/io/table/table.hpp"

namespace ringsim::io {
namespace {

// The line's words, if it has one for each column.
std::optional<Heading> heading_in(Line line, Int columns, const Table& table,
                                  const Reading& reading) {
  // NumPy writes its header as a remark, and people write "# columns: x y z".
  const std::size_t start = line.text.find_first_not_of("#%!/ ");
  if (start == std::string_view::npos) return std::nullopt;
  Heading heading;
  if (!trimmed(line.text.substr(0, start)).empty()) {
    heading.may_be_prose = !contains(line.text, ':');
    line.text.remove_prefix(std::max(start, line.text.find(':') + 1));
  }
  const std::size_t width = columns + table.text_columns.size();
  for (const char separator : {table.separator == ' ' ? ',' : table.separator, ',', ' '}) {
    std::vector<Cell> cells = split_cells(line, separator, 0, reading);
    std::erase_if(cells, [&](const Cell& cell) {  // the unit of "mass (kg)"
      return separator == ' ' && (cell.text.starts_with('(') || cell.text.starts_with('['));
    });
    if (cells.size() < width || cells.size() > width + table.margin) continue;
    for (std::size_t i = 0; i < width; ++i) {
      if (std::binary_search(table.text_columns.begin(), table.text_columns.end(), i)) continue;
      const std::string quoted = shown(cells[cells.size() - width + i].text);
      heading.names.push_back(quoted.substr(1, quoted.size() - 2));
    }
    return heading;
  }
  return std::nullopt;
}

}  // namespace

void keep_headings(Matrix& matrix, const Table& table, const Reading& reading) {
  const Int first_row = table.lines[std::min(table.count_lines, table.lines.size() - 1)].number;
  for (const std::vector<Line>* lines : {&table.remarks, &table.headings}) {
    for (const Line line : *lines) {
      if (line.number >= first_row) break;
      matrix.remarks.emplace_back(line.text);
      if (auto heading = heading_in(line, matrix.columns, table, reading)) {
        matrix.headings.push_back(*std::move(heading));
      }
    }
  }
}

}  // namespace ringsim::io
