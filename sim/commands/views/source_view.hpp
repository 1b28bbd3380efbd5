// Source lines as a terminal may show them, and a proof's verdict beside its line.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/commands/report/table.hpp"
#include "sim/inspect/debug/frames.hpp"
#include "sim/inspect/labels/proof.hpp"

namespace ringsim {

// With spaces for tabs, and without control characters.
std::string shown_line(std::string_view line);

// Ends in "..." if it is too long.
std::string cut_to(const std::string& text, int width);

// "   14 | shift A by 1", with a newline.
std::string numbered_line(const Sources& sources, Position position);

// "mine.ring:14": the line of the kernel's own file that led to a statement.
std::string kernel_place(const Program& program, int statement);

// "j = 1, l = 2": the loop counters of the frames down to `depth`.
std::string loops_text(std::span<const Counter> counters, int depth);

// In the report's form, under the label "proof".
std::string verdict_text(const Plan& plan, const Verdict& verdict, Style style);

}  // namespace ringsim
