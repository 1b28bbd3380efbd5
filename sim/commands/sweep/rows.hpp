// The rows of a sweep as CSV and JSON, piece by piece, so that each can be printed when it is
// known.
#pragma once

#include <string>

#include "sim/commands/sweep/sweep.hpp"

namespace ringsim {

// `budgeted` says whether the runs have budgets, and so one column more.
std::string sweep_csv_header(const Axes& axes, bool budgeted);
std::string sweep_csv_row(const Axes& axes, bool budgeted, const SweepRow& row);

// The rows of `compare`, which has no axes. It has a column `error` if it needs one.
std::string comparison_csv(const std::vector<SweepRow>& rows);

// Together these are one document, also for `compare`.
std::string sweep_json_start();
std::string sweep_json_row(const Axes& axes, const SweepRow& row, bool first);
std::string sweep_json_end(bool empty);

}  // namespace ringsim
