// The command `run`, apart from its printing.
#pragma once

#include "sim/commands/actions/command.hpp"
#include "sim/commands/views/insight.hpp"

namespace ringsim {

struct FinishedRun {
  Plan plan;
  Outcome outcome;
  Insight insight;
};

// Also writes the files that the arguments ask for.
FinishedRun perform_run(const Request& request, const Arguments& arguments, FrontEnd& front);

std::string report_of(const FinishedRun& run, Format format, Style style);

}  // namespace ringsim
