// The lines and bars that the reports for people share.
#pragma once

#include "sim/commands/report/figures.hpp"

namespace ringsim {

double share_of_run(Int cycles, const Report& report);
// `width` stands for the whole run.
std::string cycle_bar(std::span<const CyclePart> parts, const Report& report, int width,
                      bool colour);

// The first input, if the run moves at least as much as the whole of it. Then that is the unit of
// what is moved. Otherwise, as for the edges of a stencil, it is null and the unit is the word.
const Variable* input_moved_whole(const Report& report);
std::string plural_for(const Variable& array);  // "matrices", "vectors" or "arrays"
std::string matrices_text(double matrices);     // "22.9"
// Whether start-ups take enough of the run that the number of messages is worth a look.
bool startups_matter(const Report& report);

std::string kernel_label(const Report& report);  // "cannon"
std::string problem_line(const Report& report, bool with_block);
std::string block_text(const Report& report);  // "6x6 blocks"
// The options that repeat a tuned run.
std::string tuned_line(const Report& report);
// The same after a label, broken so that a shell takes it.
std::string tuned_lines(const Report& report, std::string label);
// How this kernel goes about the problem.
std::string method_line(const Report& report);
std::string check_line(const Report& report, bool colour);
std::string budget_line(const Report& report, bool colour);

// "ape100-qh1: 128 nodes, 8x4x4 torus, 25 MHz".
std::string machine_line(const Machine& machine);
// "passed", "FAILED", "not run" and the like.
std::string verdict_word(const Report& report, bool colour);
// Why a kernel did not run, in one line.
std::string short_reason(const Error& error);

// The note on a coarse clock, if the run calls for one, in whole lines. Its options stay on one.
std::string clock_lines(const Report& report, const std::string& label, int indent);

}  // namespace ringsim
