#include "sim/front/page/core/timeline.hpp"

#include "sim/model/timing/clock.hpp"

namespace ringsim::web {
namespace {

constexpr Int most_instructions = 10'000'000;
constexpr std::size_t most_spans = 50'000;

void extend(Timeline& timeline, const Event& event) {
  const Issue& issue = event.issue;
  const int phase = event.step.phase;
  if (timeline.phases.empty() || timeline.phases.back().phase != phase) {
    timeline.phases.push_back({timeline.cycles, timeline.cycles, phase});
  }
  timeline.cycles += issue.added;
  timeline.phases.back().to = timeline.cycles;
  if (event.new_shift) timeline.shifts.push_back({issue.cycle, issue.cycle, phase});
  if (issue.work == Cause::shift) timeline.shifts.back().to = issue.cycle + issue.busy;
}

}  // namespace

Timeline timeline_of(const Program& program, const Machine& machine) {
  Network network(machine);
  Clock clock(program, machine.node, network);
  Controller controller(program);
  Timeline timeline;
  for (Int count = 0;; ++count) {
    try {
      const std::optional<Step> step = controller.next();
      if (!step) return timeline;
      extend(timeline, clock.tick(*step));
    } catch (const Error&) {
      return timeline;  // the session meets the same fault, and shows it
    }
    if (count == most_instructions ||
        timeline.phases.size() + timeline.shifts.size() > most_spans) {
      throw input_error(
          "the page steps through up to {} instructions, and {} shifts and phases; choose a "
          "smaller size",
          most_instructions, most_spans);
    }
  }
}

}  // namespace ringsim::web
