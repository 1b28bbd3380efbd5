#include "sim/model/timing/transitions.hpp"

#include "sim/model/timing/clock.hpp"

namespace ringsim {

Transitions::Transitions(const Program& program, const Machine& machine)
    : program_(program),
      node_(machine.node),
      network_(machine),
      state_(numbered(Pipeline(program.registers))) {}

Transitions::States::const_iterator Transitions::numbered(Pipeline pipeline) {
  pipeline.rebase();
  return states_.try_emplace(std::move(pipeline), next_number_++).first;
}

const Counts& Transitions::advance(int first, int last, Int stride) {
  if (const auto found = known_.find({first, state_number(), stride}); found != known_.end()) {
    state_ = found->second.state;
    return found->second.counts;
  }
  Pipeline pipeline = state();
  // Starting afresh at some 30 MB keeps the host's memory independent of the run's length.
  constexpr Int most_bytes = 30'000'000;
  if ((std::ssize(states_) * program_.registers * 16) + (std::ssize(known_) * 300) > most_bytes) {
    known_.clear();
    states_.clear();
    state_ = numbered(pipeline);
  }
  Counts counts;
  for (int statement = first; statement < last; ++statement) {
    Step step;
    step.instruction = &program_.statements[statement].instruction;
    step.stride = stride;
    counts.add(step, issue_step(pipeline, node_, network_, step));
  }
  Outcome& outcome = known_[{first, state_number(), stride}];
  state_ = numbered(std::move(pipeline));
  outcome = {state_, counts};
  return outcome.counts;
}

}  // namespace ringsim
