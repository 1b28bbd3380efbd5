// Prints reports in the format that the user chose.
#pragma once

#include <span>

#include "sim/front/terminal/options.hpp"
#include "sim/task/run/report.hpp"

namespace ringsim {

void print_report(const Report& report, Format format);
void print_comparison(std::span<const Report> reports, Format format);

// Names each failure on standard error.
ExitStatus status_of(std::span<const Report> reports);

}  // namespace ringsim
