// The lines and bars that the text of a run and that of a comparison share.
#pragma once

#include "sim/commands/report/figures.hpp"

namespace ringsim {

std::string painted(const std::string& text, int code, bool colour);
double share_of_run(Int cycles, const Report& report);
// `width` stands for the whole run.
std::string cycle_bar(std::span<const CyclePart> parts, const Report& report, int width,
                      bool colour);

std::string problem_line(const Report& report, bool with_block);
std::string block_text(const Report& report);  // "6x6 blocks"
// How this kernel goes about the problem.
// The options that repeat a tuned run.
std::string tuned_line(const Report& report);
// The same after a label, broken so that a shell takes it.
std::string tuned_lines(const Report& report, std::string label);
std::string method_line(const Report& report);
std::string check_line(const Report& report, bool colour);
std::string budget_line(const Report& report, bool colour);

}  // namespace ringsim
