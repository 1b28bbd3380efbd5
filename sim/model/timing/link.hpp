// The link: a queue of messages, which it sends one after the other.
//
// It is no part of the Pipeline's state, since only messages and `wait` depend on it. So work that
// runs beside a long transfer repeats its states, and its loops are skipped like any others.
#pragma once

#include <algorithm>

#include "isa/program/controller.hpp"

namespace ringsim {

inline bool uses_link(const Step& step) {
  return step.stride != 0 || step.instruction->opcode == Opcode::wait;
}

struct Link {
  bool overlap = false;
  Int free = 0;  // the cycle from which it has nothing to send in the background

  [[nodiscard]] bool in_background(const Step& step) const {
    return overlap && step.instruction->started && step.stride != 0;
  }
  [[nodiscard]] bool is_awaited_by(const Step& step) const {
    return uses_link(step) && !in_background(step);
  }

  // Takes a step that uses the link and issues in `cycle`. Returns when its transfer begins.
  Int take(const Step& step, Int cycle, Int transfer) {
    const Int departure = std::max(cycle, free);
    // Any other step holds the port until the link is free, and so keeps the next message back.
    free = in_background(step) ? apply(Operator::add, departure, transfer) : 0;
    return departure;
  }
};

}  // namespace ringsim
