#include "sim/commands/report/table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ringsim {

int display_width(std::string_view text) {
  int width = 0;
  bool in_code = false;
  for (const char c : text) {
    if (c == '\x1b') in_code = true;
    if (!in_code && (static_cast<unsigned char>(c) & 0xC0U) != 0x80U) ++width;
    if (c == 'm') in_code = false;
  }
  return width;
}

std::string painted(const std::string& text, int code, bool colour) {
  return colour && !text.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::vector<std::string> aligned_lines(const std::vector<Row>& rows, std::string_view alignment,
                                       int gap) {
  std::vector<int> widths(alignment.size());
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], display_width(row[i]));
  }
  std::vector<std::string> lines;
  for (const Row& row : rows) {
    std::string& line = lines.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - display_width(row[i]), ' ');
      line += alignment[i] == 'r' ? padding + row[i] : row[i] + padding;
      line.append(gap, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
  }
  return lines;
}

std::string aligned(const std::vector<Row>& rows, std::string_view alignment, int gap) {
  std::string text;
  for (const std::string& line : aligned_lines(rows, alignment, gap)) text += line + "\n";
  return text;
}

std::string line_broken(std::string_view line, int indent, int width) {
  std::string text;
  std::size_t room = width;
  while (std::cmp_greater(display_width(line), room)) {
    std::size_t space = line.rfind(' ', room);
    // A per cent sign stays with its number.
    if (space > 0 && space == line.rfind(" %", room)) space = line.rfind(' ', space - 1);
    if (space == std::string_view::npos || space == 0) break;
    text += std::string(line.substr(0, space)) + "\n" + std::string(indent, ' ');
    line.remove_prefix(space + 1);
    room = width - indent;
  }
  return text + std::string(line) + "\n";
}

std::string csv_line(const Row& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) line += ',';
    if (cell.find_first_of(",\"\r\n") == std::string::npos) {
      line += cell;
      continue;
    }
    line += '"';
    for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
    line += '"';
  }
  return line + "\n";
}

std::string csv_text(std::string_view text) {
  return (text.find_first_of("=+-@\t\r") == 0 ? "'" : "") + std::string(text);
}

std::string printable(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<unsigned char>(c) < ' ' || c == '\x7f' ? '?' : c;
  return result;
}

std::string percent(double fraction) { return fmt::format("{:.1f}", 100 * fraction); }

std::string fine_percent(double fraction) {
  if (fraction <= 0 || fraction >= 0.0005) return percent(fraction);
  return fmt::format("{:.{}f}", 100 * fraction,
                     -1 - static_cast<int>(std::floor(std::log10(fraction))));
}

std::string significant(double number) {
  if (number == 0) return "0";
  const int magnitude = static_cast<int>(std::floor(std::log10(std::abs(number))));
  return fmt::format("{:.{}f}", number, std::clamp(3 - magnitude, 0, 12));
}

std::string plain_number(double number) {
  return number < 999'999 ? fmt::format("{:g}", number) : grouped(std::llround(number));
}

}  // namespace ringsim
