// Aligned text tables and CSV, and the way numbers are written in them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

using Row = std::vector<std::string>;

// Text reports fit in this many columns.
constexpr int report_width = 100;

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

std::string grouped(Int number);                         // 1,234,567
std::string percent(double fraction);                    // 62.6
std::string significant(double number);                  // four digits or more, without an exponent
std::string counted(Int number, std::string_view noun);  // "1 node", "1,024 nodes"

}  // namespace ringsim
