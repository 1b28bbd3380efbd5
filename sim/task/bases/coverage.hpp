// Which offsets two sets of points cover, kept up as points come and go. Private to this folder.
#pragma once

#include <algorithm>
#include <array>

#include "sim/task/bases/objective.hpp"

namespace ringsim {

// Side 0 is a, and side 1 is b.
class Coverage {
 public:
  explicit Coverage(const Objective& objective)
      : objective_(objective),
        times_(objective.nodes),
        missed_(objective.one_walk() ? objective.nodes - 1 : objective.nodes) {
    if (objective.one_walk()) times_[0] = 1;
  }

  void add(int side, int point) {
    for_offsets(side, point, [](int& times) { return times++ == 0 ? -1 : 0; });
    points_[side].push_back(point);
  }

  void remove(int side, int point) {
    std::vector<int>& points = points_[side];
    *std::find(points.rbegin(), points.rend(), point) = points.back();
    points.pop_back();
    for_offsets(side, point, [](int& times) { return --times == 0 ? 1 : 0; });
  }

  [[nodiscard]] int missed() const { return missed_; }

  // The first missed offset from `offset` on. There must be one.
  [[nodiscard]] int next_missed(int offset) const {
    while (times_[offset] > 0) offset = (offset + 1) % objective_.nodes;
    return offset;
  }

 private:
  template <class Change>
  void for_offsets(int side, int point, const Change& change) {
    const int nodes = objective_.nodes;
    const bool both = objective_.one_walk();
    const std::vector<int>& others = points_[both ? 0 : 1 - side];
    int missed = missed_;
    const auto take = [&](const auto& minus) {
      if (side == 0) {
        for (const int other : others) missed += change(times_[minus(point, other)]);
      }
      if (side == 1 || both) {
        for (const int other : others) missed += change(times_[minus(other, point)]);
      }
    };
    // The ring has a loop of its own, since the search spends most of its time here.
    if (objective_.ring) {
      take([nodes](int x, int y) { return x < y ? x - y + nodes : x - y; });
    } else {
      take([&](int x, int y) { return objective_.minus(x, y); });
    }
    missed_ = missed;
  }

  const Objective& objective_;
  std::array<std::vector<int>, 2> points_;
  std::vector<int> times_;
  int missed_;
};

}  // namespace ringsim
