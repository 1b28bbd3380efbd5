#include "sim/front/page/core/timeline.hpp"

#include "sim/inspect/trace/events.hpp"

namespace ringsim::web {
namespace {

constexpr Int most_instructions_to_a_fault = 10'000'000;
constexpr std::size_t most_spans = 50'000;

// `before` is the length of the run without this event. Says whether there is room for more.
bool extend(Timeline& timeline, const Event& event, Int before) {
  const Issue& issue = event.issue;
  const int phase = event.step.phase;
  if (timeline.phases.empty() || timeline.phases.back().phase != phase) {
    if (!timeline.phases.empty()) timeline.phases.back().to = before;
    timeline.phases.push_back({before, before, phase});
  }
  if (event.new_shift) timeline.shifts.push_back({issue.departure, issue.departure, phase});
  if (issue.transfer > 0) timeline.shifts.back().to = issue.arrival();
  return timeline.phases.size() + timeline.shifts.size() <= most_spans;
}

// Where loops are skipped, a fault is met ahead of its instruction. So this run is stepped through.
Timeline up_to_fault(const Program& program, const Machine& machine, const Error& fault) {
  Timeline timeline;
  Int count = 0;
  try {
    each_event(program, machine, {}, [&](const Event& event) {
      const bool room = extend(timeline, event, timeline.cycles);
      timeline.cycles += event.issue.added;
      return room && ++count < most_instructions_to_a_fault;
    });
  } catch (const Error&) {
    return timeline;  // the session meets the same fault, and shows it
  }
  throw Error(fault);
}

}  // namespace

Timeline timeline_of(const Program& program, const Machine& machine) {
  Timeline timeline;
  const auto listen = [&](const Event& event, const Elapsed& before) {
    return extend(timeline, event, before.cycles);
  };
  try {
    timeline.cycles = watch_program(program, machine, {}, Detail::shifts, listen).cycles;
  } catch (const Error& fault) {
    timeline = up_to_fault(program, machine, fault);
  }
  if (timeline.phases.size() + timeline.shifts.size() > most_spans) {
    throw input_error("the page steps through up to {} shifts and phases; choose a smaller size",
                      most_spans);
  }
  if (!timeline.phases.empty()) timeline.phases.back().to = timeline.cycles;
  return timeline;
}

}  // namespace ringsim::web
