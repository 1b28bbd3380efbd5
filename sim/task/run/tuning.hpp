// Settles what a request leaves open by timing the kernel with each value.
#pragma once

#include "sim/task/run/workbench.hpp"

namespace ringsim {

// The fastest plan over all combinations of the kernel's choices. If the size needs padding, the
// block of a kernel of format 2 is always among them. The plan may not fit in a node's memory.
Plan tuned_plan(Workbench& bench, const Request& request, const Host& host);

// Whether some combination of the choices assembles and fits in memory. None is timed.
bool can_fit(Workbench& bench, const Request& request, const Host& host);

// The largest size below `size`, in all extents alike, at which the kernel fits in memory. It is 0
// if there is none, and nothing if the search takes too long.
std::optional<Int> largest_fitting_size(Workbench& bench, const Request& request, Int size);

}  // namespace ringsim
