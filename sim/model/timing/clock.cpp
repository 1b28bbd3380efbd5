#include "sim/model/timing/clock.hpp"

#include <utility>

#include "sim/model/timing/transitions.hpp"

namespace ringsim {

Issue issue_step(Pipeline& pipeline, const Node& node, Network& network, const Link& link,
                 const Step& step) {
  const Instruction& in = *step.instruction;
  LinkTime transfer;
  if (step.stride != 0) {
    transfer = in.torus ? network.link_time(*in.torus, step.stride, step.words)
                        : network.link_time(step.stride, in.period, step.words);
  }
  Issue issue = pipeline.issue(node, step, link.is_awaited_by(step) ? link.free : 0,
                               link.in_background(step) ? 1 : transfer.cycles);
  issue.transfer = transfer.cycles;
  issue.startup = transfer.startup_cycles;
  issue.cost = transfer.cost;
  return issue;
}

Clock::Clock(const Program& program, const Node& node, Network& network)
    : program_(&program),
      node_(node),
      network_(&network),
      pipeline_(program.registers),
      link_{network.overlap()},
      phases_(program.phases.size()),
      shift_counter_(program.nodes) {}

Event Clock::tick(const Step& step) {
  Event event{step, {}, false};
  Counts& phase = phases_[step.phase];
  if (std::exchange(exchange_, step.exchange) != step.exchange) shift_counter_.close();
  try {
    event.issue = issue_step(pipeline_, node_, *network_, link_, step);
    if (uses_link(step)) {
      const Int departure = link_.take(step, event.issue.cycle, event.issue.transfer);
      if (step.stride != 0) event.issue.departure = departure;
    }
    phase.add(step, event.issue);
    event.new_shift = step.exchange != 0 ? shift_counter_.take(step) : step.stride != 0;
  } catch (const Error& error) {
    throw fault_at(*program_, step.statement, error);
  }
  if (event.new_shift) ++phase.shifts.count;
  return event;
}

void Clock::tick_stretch(int first, int end, int phase, Transitions& transitions) {
  const Int start = pipeline_.now();
  transitions.start_from(pipeline_);
  const Transition& timed = transitions.advance(first, end, {}, 0);
  phases_[phase].add(timed.counts);
  pipeline_ = transitions.state();
  pipeline_.delay(start + timed.last_issue + 1);
}

}  // namespace ringsim
