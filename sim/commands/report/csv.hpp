// Reports for spreadsheets: a row for each run, and the same columns for every kernel.
#pragma once

#include <string>

#include "sim/commands/report/table.hpp"
#include "sim/task/run/report.hpp"

namespace ringsim {

// Columns, and their cells in one row.
using CsvFields = std::vector<std::pair<std::string, std::string>>;

// `own` are those that the command adds.
CsvFields csv_fields(const Report& report, const CsvFields& own = {});
std::string csv_header(const CsvFields& fields);
std::string csv_row(const CsvFields& fields);

}  // namespace ringsim
