#include "sim/model/timing/clock.hpp"

namespace ringsim {

Issue issue_step(Pipeline& pipeline, const Node& node, Network& network, const Step& step) {
  const Instruction& in = *step.instruction;
  const Int cycles = step.stride != 0 ? network.shift_cycles(step.stride, in.period, in.length) : 0;
  return pipeline.issue(node, step, cycles);
}

Clock::Clock(const Program& program, const Node& node, Network& network)
    : program_(&program),
      node_(node),
      network_(&network),
      pipeline_(program.registers),
      phases_(program.phases.size()) {}

Event Clock::tick(const Step& step) {
  Event event{step, {}, false};
  Counts& phase = phases_[step.phase];
  try {
    event.issue = issue_step(pipeline_, node_, *network_, step);
    phase.add(step, event.issue);
  } catch (const Error& error) {
    throw fault_at(*program_, step.statement, error);
  }
  if (step.stride != 0 && (step.exchange == 0 || step.exchange != counted_exchange_)) {
    counted_exchange_ = step.exchange;
    event.new_shift = true;
    ++phase.shifts.count;
  }
  return event;
}

}  // namespace ringsim
