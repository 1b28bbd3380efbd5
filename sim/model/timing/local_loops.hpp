// A loop is local if it only works within the nodes: it holds no shift, wait, exchange or phase.
//
// A product runs the same local loop thousands of times, on other addresses. What the loop adds to
// the run follows from the state of the pipeline and from a few of the variables around it. So it
// is timed once for each such start, and looked up from then on.
#pragma once

#include <optional>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

// For each statement that opens a local loop: the variables from outside it that can change its
// timing, or whether it faults. An address that is known to stay in range changes neither.
std::vector<std::optional<std::vector<int>>> local_loop_inputs(const Program& program);

}  // namespace ringsim
