// The command `run` in its steps, for front ends that keep the result.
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

// Also remarks on what went wrong.
ExitStatus print_run(const FinishedRun& run, Format format, const Arguments& arguments,
                     FrontEnd& front);

}  // namespace ringsim
