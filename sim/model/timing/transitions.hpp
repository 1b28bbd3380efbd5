// Remembers what a stretch of instructions does to a pipeline state, so that it is timed once.
#pragma once

#include <map>
#include <span>
#include <tuple>

#include "sim/model/machine/network.hpp"
#include "sim/model/timing/counts.hpp"

namespace ringsim {

// Addresses have no effect on timing. So the outcome follows from the statements, the state before
// them, and the stride if the stretch is a shift.
class Transitions {
 public:
  Transitions(const Program& program, const Machine& machine);

  // Moves the state over the instructions first..last, and returns their counts.
  const Counts& advance(int first, int last, Int stride);

  // Equal numbers mean equal states.
  [[nodiscard]] Int state_number() const { return state_->second; }
  [[nodiscard]] const Pipeline& state() const { return state_->first; }

 private:
  using States = std::map<Pipeline, Int>;
  struct Outcome {
    States::const_iterator state;
    Counts counts;
  };

  States::const_iterator numbered(Pipeline pipeline);

  const Program& program_;
  Node node_;
  Network network_;
  States states_;
  Int next_number_ = 0;
  States::const_iterator state_;
  std::map<std::tuple<int, Int, Int>, Outcome> known_;
};

}  // namespace ringsim
