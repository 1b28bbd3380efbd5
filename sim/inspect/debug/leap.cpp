// A leap takes a session without labels a long way at about the speed of a run.
//
// A scout goes ahead to find the goal, and the fast executor follows a little behind it. Then the
// executor's data are copied to the session's nodes. The executor cannot go back, so a leap to an
// earlier place runs it from the start.
#include <algorithm>
#include <exception>

#include "sim/inspect/debug/session.hpp"

namespace ringsim {
namespace {

constexpr Int executor_gain = 32;        // over Lockstep, about
constexpr Int most_lead = Int{1} << 26;  // of the scout over the executor, in words

// Whether it has got through at least `count` instructions without meeting a reason to stop.
bool scout_on(Scout& scout, Int count, Goal goal, Transitions& transitions,
              const StepTest& wanted) {
  for (const Int end = scout.marks.instructions + count; scout.marks.instructions < end;) {
    if (scout.reached(goal) || !scout.pass_stretch(transitions, wanted)) return false;
  }
  return !scout.reached(goal);
}

// A place with all its events, `kept` + 2 instructions further on.
RunPlace place_after(Scout scout, Int kept) {
  const Clock clock = scout.clock;
  scout.pass();
  RunPlace place(std::move(scout), clock, kept);
  for (Int i = 0; i <= kept; ++i) place.pass();
  return place;
}

}  // namespace

Int Session::leap(Goal goal, const Host& host, const StepTest& wanted) {
  if (ledger() != nullptr) return most_cycles;
  if (!wanted) start_from_checkpoint(goal);
  const Program& program = plan_->program;
  const Int margin = options_.events + 512;
  const auto drop_executor = [&] {
    executor_.reset();
    executor_work_ = 0;
  };
  if (executor_work_ > scout().work) drop_executor();
  // The leap is worth it from here on: the executor must catch up, and its data be copied.
  const Int worth = scout().work + (program.memory_words * program.nodes) +
                    ((scout().work - executor_work_) / executor_gain);

  Scout ahead = scout();
  Scout behind = ahead;  // at least the margin lies between this and the goal
  std::exception_ptr interruption;
  for (bool arrived = false; !arrived;) {
    Scout start = ahead;
    arrived = !scout_on(ahead, margin, goal, *transitions_, wanted);
    if (!arrived) {
      behind = std::move(start);
      try {
        host.poll(behind.marks.instructions);
      } catch (const Error&) {
        interruption = std::current_exception();
        arrived = true;
      }
    }
    if (behind.work <= worth || (!arrived && behind.work < executor_work_ + most_lead)) continue;
    RunPlace place = place_after(behind, options_.events);
    if (!executor_) executor_ = new_executor();
    try {
      executor_->run({host.threads, host.parallel}, place.scout.marks.instructions);
    } catch (const Error&) {
      // Lockstep is to meet this fault itself.
      const Int faulty = executor_->instructions();
      drop_executor();
      return leap({Goal::Kind::instruction, faulty}, host);
    }
    executor_work_ = place.scout.work;
    if (arrived) land(std::move(place));
  }
  if (interruption) std::rethrow_exception(interruption);
  return ahead.marks.instructions + margin;
}

std::unique_ptr<Executor> Session::new_executor() const {
  auto executor = std::make_unique<Executor>(plan_->program);
  const auto write = [&](Int address, std::span<const float> words) {
    executor->write(address, words);
  };
  if (plan_->layout) place_inputs(inputs_, *plan_, write, {});
  return executor;
}

// The nodes are at an earlier place, so a word that the executor has not written is unwritten
// there.
void Session::land(RunPlace place) {
  LabelledNodes& nodes = now_->nodes;
  const Written& written = executor_->written();
  const Int count = nodes.nodes();
  const Int at_once = 1 + (4096 / count);
  std::vector<float> buffer(at_once * count);
  for (Int first = 0; first < plan_->program.memory_words; first += at_once) {
    const Words words{first, std::min(first + at_once, plan_->program.memory_words)};
    const std::span<float> numbers(buffer.data(), (words.end - first) * count);
    executor_->read(first, numbers);
    if (written.everywhere(words)) {
      nodes.write_numbers(first, numbers);
      continue;
    }
    for (Int i = 0; i < std::ssize(numbers); ++i) {
      const Int address = first + (i / count);
      if (written.on(address, i % count)) nodes.write(address, i % count, {numbers[i], no_label});
    }
  }
  nodes.resume(executor_->registers(), executor_->masks(), executor_->in_flight());
  now_->place = std::move(place);
  keep_checkpoint();
}

}  // namespace ringsim
