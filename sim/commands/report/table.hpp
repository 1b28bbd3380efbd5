// Aligned text tables and CSV, and the way numbers are written in them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "isa/base/strings.hpp"

namespace ringsim {

using Row = std::vector<std::string>;

// Text reports fit in this many columns.
constexpr int report_width = 100;

// What the terminal can show.
struct Style {
  int width = report_width;
  bool colour = false;
};

// `alignment` has an 'l' or an 'r' for each column. Colour codes take no width.
std::string aligned(const std::vector<Row>& rows, std::string_view alignment, int gap = 2);
std::vector<std::string> aligned_lines(const std::vector<Row>& rows, std::string_view alignment,
                                       int gap = 2);

// The columns that a text takes on a terminal.
int display_width(std::string_view text);

// In the colour with this ANSI code, if colour is wanted.
std::string painted(const std::string& text, int code, bool colour);

// Breaks a line at spaces so that it fits the width.
std::string line_broken(std::string_view line, int indent = 0, int width = report_width);

// Quotes as RFC 4180 asks.
std::string csv_line(const Row& cells);

// A user's words as a CSV cell that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

// A user's words without the control characters that would drive a terminal.
std::string printable(std::string_view text);

std::string percent(double fraction);       // 62.6
std::string fine_percent(double fraction);  // the same, but 0.0031 in place of 0.0
std::string significant(double number);     // four digits or more, without an exponent
std::string plain_number(double number);    // 25, 6.4 or 1,000,000

}  // namespace ringsim
