// Reports for people.
#pragma once

#include <span>
#include <string>

#include "sim/task/run/report.hpp"

namespace ringsim {

std::string run_text(const Report& report, bool colour);

// One table, with a row for each run. The runs are on one machine.
std::string comparison_text(std::span<const Report> reports, bool colour);

// "ape100-qh1: 128 nodes, 8x4x4 torus, 25 MHz".
std::string machine_line(const Machine& machine);

// "K=8, bases=regular", with long lists cut short.
std::string parameters_text(const Report& report);

}  // namespace ringsim
