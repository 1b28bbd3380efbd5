// Times a whole run without touching data, and without running through loops that repeat.
#pragma once

#include <functional>

#include "sim/model/machine/machine.hpp"
#include "sim/model/timing/counts.hpp"

namespace ringsim {

// A fault in the controller's own work, such as an index out of range. Executing the program meets
// it too, unless a skipped iteration or the data gives an earlier one.
struct ControllerFault : Error {
  explicit ControllerFault(const Error& error) : Error(error) {}
};

// Gives exactly what a Clock gives when it is fed every step. `poll` is called many times a second
// and may throw to stop the run.
Timing time_program(
    const Program& program, const Machine& machine, Int max_cycles = most_cycles,
    const std::function<void()>& poll = [] {});

}  // namespace ringsim
