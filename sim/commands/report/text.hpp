// Reports for people.
#pragma once

#include <string>

#include "sim/task/run/report.hpp"

namespace ringsim {

std::string run_text(const Report& report, bool colour);

// One table, with a row for each. They are on one machine, and at least one has a report.
std::string comparison_text(const std::vector<Attempt>& rows, bool colour);

// "ape100-qh1: 128 nodes, 8x4x4 torus, 25 MHz".
std::string machine_line(const Machine& machine);
// "K=8, bases=regular", with long lists cut short.
std::string parameters_text(const Report& report);
// "passed", "FAILED", "not run" and the like.
std::string verdict_word(const Report& report, bool colour);
// A share of the peak as a percentage, or a dash if the problem counts no flops.
std::string of_peak_text(const Report& report, double share);
// Why a kernel did not run, in one line.
std::string short_reason(const Error& error);

}  // namespace ringsim
