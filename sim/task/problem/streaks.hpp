// Single entries often lie in streaks: the last counter of a placement's places moves along a row
// of the array. One evaluation of the placement's formulas then serves a whole streak.
#pragma once

#include "sim/task/formula/evaluator.hpp"
#include "sim/task/problem/layout.hpp"

namespace ringsim {

// Some neighbouring places of a streak.
struct StreakPart {
  std::int32_t first = 0;
  std::int32_t end = 0;
};

class Streaks {
 public:
  Streaks(const Graph& graph, const Placement& placement);

  // Where the condition holds, in the streak whose first place this lane has for `formulas`.
  [[nodiscard]] StreakPart holding(const Evaluator& evaluator, int lane) const;

  Int length = 1;             // if the placement has no streaks, each block is one of its own
  Int step = 0;               // in entries, from one place to the next
  std::vector<Ref> formulas;  // the indices, and then the parts of the condition

 private:
  // A part of the condition: left < right, or the opposite.
  struct Limit {
    std::size_t left = 0;  // in `formulas`, where right follows
    bool rises = false;    // left gains 1 on right with each place; else it loses 1
    bool negated = false;
  };

  bool take_apart(const Graph& graph, Ref condition, std::size_t counter);

  std::vector<std::size_t> steady_;  // the parts that are the same all along a streak
  std::vector<Limit> limits_;
};

}  // namespace ringsim
