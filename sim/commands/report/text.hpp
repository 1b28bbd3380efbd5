// Reports for people.
#pragma once

#include <string>

#include "sim/task/run/report.hpp"

namespace ringsim {

std::string run_text(const Report& report, bool colour);

// One table, with a row for each. They are on one machine, and at least one has a report.
std::string comparison_text(const std::vector<Attempt>& rows, bool colour);

}  // namespace ringsim
