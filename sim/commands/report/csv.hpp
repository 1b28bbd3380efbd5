// Reports for spreadsheets: a row for each run, and the same columns for every kernel.
#pragma once

#include <span>
#include <string>

#include "sim/commands/report/table.hpp"
#include "sim/task/run/report.hpp"

namespace ringsim {

// A report with budgets has one more.
Row csv_columns(const Report& report = {});
Row csv_cells(const Report& report);

std::string reports_csv(std::span<const Report> reports);

}  // namespace ringsim
