// When the phases and the shifts of a run take place, for the scrubber.
#pragma once

#include <vector>

#include "sim/task/run/plan.hpp"

namespace ringsim::web {

// The cycles from `from` up to, not including, `to`.
struct Span {
  Int from = 0;
  Int to = 0;
  int phase = 0;
};

struct Timeline {
  Int cycles = 0;
  std::vector<Span> phases;  // they follow each other without a gap
  std::vector<Span> shifts;  // logical ones
};

// Ends where the controller faults. Refuses a run with too many spans to be drawn.
Timeline timeline_of(const Program& program, const Machine& machine);

}  // namespace ringsim::web
