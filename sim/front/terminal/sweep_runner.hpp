// Runs the points of a sweep side by side, and hands back their rows in order.
#pragma once

#include <functional>

#include "sim/front/terminal/sweep_setup.hpp"

namespace ringsim {

// `take` is called on the calling thread. Ctrl-C throws, after the rows that were ready.
void run_sweep(const SweepSetup& setup, Shard shard, int threads,
               const std::function<void(const SweepRow&)>& take);

}  // namespace ringsim
