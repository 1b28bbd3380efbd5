// This folder prints what a run shows beyond its report: the ring after each shift, the source with
// its cycles, the pipeline, a proof and --what-if. sim/inspect works those out. `run` collects them
// in an Insight, and the debugger prints the same views one at a time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/commands/views/ring_view.hpp"
#include "sim/inspect/trace/profile.hpp"
#include "sim/inspect/trace/timeline.hpp"
#include "sim/task/run/what_if.hpp"

namespace ringsim {

// Each part is there if it was asked for.
struct Insight {
  std::vector<Snapshot> steps;
  std::optional<Profile> profile;
  std::optional<Timeline> timeline;
  std::optional<Verdict> proof;
  std::optional<std::vector<WhatIf>> what_if;
};

// What follows the report. The steps come before it, and are printed as they are made.
std::string insight_text(const Report& report, const Plan& plan, const Insight& insight,
                         Style style);

// The report, with a key for each part.
std::string insight_json(const Report& report, const Plan& plan, const Insight& insight);

// The report, with a column for the proof. The other parts do not fit in a row.
std::string insight_csv(const Report& report, const Insight& insight);

}  // namespace ringsim
