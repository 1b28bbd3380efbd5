// Where a run stands, without the nodes' data: the controller, the clock and the last instructions.
// Data never steer the controller, so a place can move far more quickly than the nodes.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>

#include "sim/inspect/debug/frames.hpp"
#include "sim/model/timing/clock.hpp"
#include "sim/model/timing/transitions.hpp"

namespace ringsim {

// A place in the run. One that lies outside it means the start or the end.
struct Goal {
  enum class Kind : std::uint8_t {
    instruction,  // this many have been executed
    cycle,        // all that issue in this cycle or before have been
    shift,        // this many logical shifts have been, the last with all its messages
  };

  Kind kind = Kind::instruction;
  Int value = 0;
};
constexpr Goal end_of_run{Goal::Kind::instruction, most_cycles};

// What goals are measured by. Each only grows.
struct Marks {
  Int instructions = 0;
  Int next_issue = 0;
  Int shifts = 0;

  [[nodiscard]] bool reach(Goal goal) const;
};

using StepTest = std::function<bool(const Step&)>;

// The least that it takes to find a goal. It has already timed the next instruction.
struct Scout {
  Scout(const Program& program, Clock clock, Int max_cycles);

  void pass();  // the next instruction
  // The same with the arithmetic, loads and stores that follow it, whose timing is looked up. If
  // one of them faults or is `wanted`, this gives false, and only the marks are still of use.
  bool pass_stretch(Transitions& transitions, const StepTest& wanted);
  [[nodiscard]] bool reached(Goal goal) const { return !next || marks.reach(goal); }

  const Program* program;
  Controller controller;
  Clock clock;
  Int max_cycles;
  std::optional<Event> next;
  std::optional<Error> fault;
  int statement = -1;  // of the next instruction, even if timing it was a fault
  Marks marks;
  Int shifts_begun = 0;
  Int work = 0;  // the words that Lockstep handles on the way here

 private:
  void count(const Step& step);
  void look_ahead();
};

// A scout that also remembers what lies just behind it.
struct RunPlace {
  // `clock` has timed the instructions before the scout's next one. `kept` is the most events.
  RunPlace(Scout scout, Clock clock, Int kept);

  void pass();
  [[nodiscard]] bool past(Goal goal) const {
    return scout.marks.instructions > 0 && before.reach(goal);
  }

  Scout scout;
  Clock clock;
  Int kept;
  std::deque<Event> events;
  Moment last, coming;
  Marks before;  // one instruction ago

 private:
  void note_coming();
};

}  // namespace ringsim
