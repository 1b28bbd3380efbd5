#include "sim/model/timing/clock.hpp"

#include <utility>

namespace ringsim {

Issue issue_step(Pipeline& pipeline, const Node& node, Network& network, const Step& step) {
  const Instruction& in = *step.instruction;
  if (step.stride == 0) return pipeline.issue(node, step, 0);
  return pipeline.issue(node, step,
                        in.torus ? network.shift_cycles(*in.torus, step.stride, in.length)
                                 : network.shift_cycles(step.stride, in.period, in.length));
}

Clock::Clock(const Program& program, const Node& node, Network& network)
    : program_(&program),
      node_(node),
      network_(&network),
      pipeline_(program.registers),
      phases_(program.phases.size()),
      shift_counter_(program.nodes) {}

Event Clock::tick(const Step& step) {
  Event event{step, {}, false};
  Counts& phase = phases_[step.phase];
  if (std::exchange(exchange_, step.exchange) != step.exchange) shift_counter_.close();
  try {
    event.issue = issue_step(pipeline_, node_, *network_, step);
    phase.add(step, event.issue);
    event.new_shift = step.exchange != 0 ? shift_counter_.take(step) : step.stride != 0;
  } catch (const Error& error) {
    throw fault_at(*program_, step.statement, error);
  }
  if (event.new_shift) ++phase.shifts.count;
  return event;
}

}  // namespace ringsim
