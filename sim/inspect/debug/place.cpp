#include "sim/inspect/debug/place.hpp"

#include <utility>

#include "sim/model/timing/stretch.hpp"

namespace ringsim {

bool Marks::reach(Goal goal) const {
  switch (goal.kind) {
    case Goal::Kind::instruction: return instructions >= goal.value;
    case Goal::Kind::cycle: return next_issue > goal.value;
    default: return shifts >= goal.value;
  }
}

Scout::Scout(const Program& program, Clock clock, Int max_cycles)
    : program(&program), controller(program), clock(std::move(clock)), max_cycles(max_cycles) {
  look_ahead();
}

void Scout::count(const Step& step) {
  constexpr Int work_of_a_step = 64;  // handing it out and timing it
  work += work_of_a_step + (step.length() * program->nodes);
  ++marks.instructions;
}

void Scout::pass() {
  if (next->new_shift) ++shifts_begun;
  count(next->step);
  look_ahead();
}

bool Scout::pass_stretch(Transitions& transitions, const StepTest& wanted) {
  constexpr int shortest = 8;  // for fewer, looking up takes longer than timing
  const auto is_local = [](const Statement& at) {
    return at.kind == Statement::Kind::instruction && !is_shift_or_wait(at);
  };
  const int first = statement + 1;
  int end = first;
  while (end < std::ssize(program->statements) && is_local(program->statements[end])) ++end;
  if (wanted && wanted(next->step)) return false;
  try {
    if (end - first >= shortest && next->step.exchange == 0) {
      for (int i = first; i < end; ++i) {
        const Step step = controller.next().value();
        if (wanted && wanted(step)) return false;
        count(step);
      }
      clock.tick_stretch(first, end, next->step.phase, transitions);
      check_cycle_limit(clock.pipeline().horizon(), max_cycles);
    }
  } catch (const Error&) {
    return false;
  }
  pass();
  return true;
}

void Scout::look_ahead() {
  next.reset();
  statement = -1;
  try {
    if (const std::optional<Step> step = controller.next()) {
      statement = step->statement;
      next = clock.tick(*step);
      check_cycle_limit(next->issue.done, max_cycles);
    }
  } catch (const Error& error) {
    next.reset();
    fault = error;
  }
  marks.next_issue = next ? next->issue.cycle : most_cycles;
  const bool exchanging = next && !next->new_shift && clock.shift_under_way();
  marks.shifts = shifts_begun - (exchanging ? 1 : 0);
}

RunPlace::RunPlace(Scout scout, Clock clock, Int kept)
    : scout(std::move(scout)), clock(std::move(clock)), kept(kept) {
  note_coming();
}

void RunPlace::pass() {
  clock.tick(scout.next->step);
  events.push_back(*scout.next);
  if (std::ssize(events) > kept) events.pop_front();
  before = scout.marks;
  std::swap(last, coming);
  scout.pass();
  note_coming();
}

void RunPlace::note_coming() {
  const std::span<const Int> variables = scout.controller.variables();
  coming.statement = scout.statement;
  coming.variables.assign(variables.begin(), variables.end());
}

}  // namespace ringsim
