// Simulated annealing on the points of the two walks. A state may miss offsets, at a fine for each.
#include <algorithm>
#include <array>
#include <bit>

#include "sim/task/bases/coverage.hpp"
#include "sim/task/bases/search.hpp"

namespace ringsim {
namespace {

class Annealer {
 public:
  explicit Annealer(Search& search)
      : search_(search),
        objective_(search.objective),
        coverage_(objective_),
        strides_{cheapest_first(objective_.a_cost), cheapest_first(objective_.b_cost)} {
    search.spend(Int{200} * objective_.nodes);
  }

  // Cools once from the best base so far. The fine and the heat that suit a machine vary, so
  // each run draws its own.
  void run(Int work) {
    restart();
    const Int strides = std::ssize(search_.a) + std::ssize(search_.b);
    const Cost percent = ceil_div(search_.cost, 100 * strides);  // of the mean stride's cost
    fine_ = percent * (5 + search_.below(25));
    const Cost heat = percent * (10 + search_.below(20));
    constexpr int stages = 32;
    for (int stage = 0; stage < stages; ++stage) {
      const Cost temperature = heat - heat * 3 / 4 * stage / stages;
      for (Int done = 0; done < work / stages;) {
        const Int taken = step(temperature);
        if (!search_.spend(taken)) return;
        done += taken;
      }
    }
  }

 private:
  [[nodiscard]] int sides() const { return objective_.one_walk() ? 1 : 2; }
  [[nodiscard]] const std::vector<Cost>& costs(int side) const {
    return side == 0 ? objective_.a_cost : objective_.b_cost;
  }

  void restart() {
    for (int side = 0; side < sides(); ++side) {
      for (const int point : points_[side]) coverage_.remove(side, point);
      points_[side] = points_of(objective_, side == 0 ? search_.a : search_.b);
      for (const int point : points_[side]) coverage_.add(side, point);
      cost_[side] = cost_through(side, points_[side]);
    }
    search_.spend(4 * std::ssize(points_[0]) * std::ssize(points_[sides() - 1]));
  }

  // The pre-shift is estimated as if each point of b served as many offsets as any other.
  [[nodiscard]] Cost cost_through(int side, const std::vector<int>& points) const {
    const std::vector<Cost>& table = costs(side);
    Cost sum = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      sum += table[objective_.minus(points[i], points[i - 1])];
    }
    if (side == 0 || !objective_.preshifts()) return sum;
    Cost preshifts = 0;
    for (const int point : points)
      preshifts += objective_.shift[objective_.minus(point, points[0])];
    return sum + preshifts / std::ssize(points);
  }

  int cheap_stride(int side) { return strides_[side][search_.low_below(strides_[side].size())]; }

  void take_out() {
    const auto place = trial_.begin() + search_.below(trial_.size());
    removed_.push_back(*place);
    trial_.erase(place);
  }

  // A point that meets a missed offset, or one a cheap stride from the walk.
  int new_point(int side) {
    if (coverage_.missed() == 0 || search_.below(3) > 0) {
      const int stride = cheap_stride(side);
      const int near = trial_[search_.below(trial_.size())];
      return search_.below(2) == 0 ? objective_.plus(near, stride) : objective_.minus(near, stride);
    }
    const int offset = coverage_.next_missed(search_.below(objective_.nodes));
    const std::vector<int>& others = points_[sides() - 1 - side];
    const int other = others[search_.below(others.size())];
    return side == 0 ? objective_.plus(other, offset) : objective_.minus(other, offset);
  }

  // Where it lengthens the walk least.
  void put_in(int side, int point) {
    const auto hop = [&, &table = costs(side)](int from, int to) {
      return table[objective_.minus(to, from)];
    };
    std::pair best(hop(point, trial_[0]), std::ptrdiff_t{0});
    for (std::ptrdiff_t i = 1; i <= std::ssize(trial_); ++i) {
      Cost extra = hop(trial_[i - 1], point);
      if (i < std::ssize(trial_)) extra += hop(point, trial_[i]) - hop(trial_[i - 1], trial_[i]);
      if (extra < best.first) best = {extra, i};
    }
    trial_.insert(trial_.begin() + best.second, point);
    added_.push_back(point);
  }

  void translate(int first, int end, int distance) {
    for (int i = first; i < end; ++i) {
      removed_.push_back(trial_[i]);
      added_.push_back(trial_[i] = objective_.plus(trial_[i], distance));
    }
  }

  // Changes trial_, and lists the points that it loses and gains.
  void propose(int side) {
    const int size = static_cast<int>(trial_.size());
    const int kind = size < 2 ? 0 : search_.below(16);
    if (kind < 2) return put_in(side, new_point(side));
    if (kind < 4) return take_out();
    if (kind < 11) {
      take_out();
      return put_in(side, new_point(side));
    }
    const int first = search_.below(size - 1);
    const int last = first + 1 + search_.low_below(size - first - 1);
    if (kind < 13) return std::reverse(trial_.begin() + first, trial_.begin() + last + 1);
    const int stride = objective_.minus(trial_[first + 1], trial_[first]);
    if (kind < 15) {  // swaps two strides
      const int other = objective_.minus(trial_[last], trial_[last - 1]);
      return translate(first + 1, last, objective_.minus(other, stride));
    }
    const int change = objective_.minus(cheap_stride(side), stride);  // replaces one
    if (2 * first < size) return translate(0, first + 1, objective_.minus(0, change));
    translate(first + 1, size, change);
  }

  void exchange_points(int side, const std::vector<int>& out, const std::vector<int>& in) {
    for (const int point : out) coverage_.remove(side, point);
    for (const int point : in) coverage_.add(side, point);
  }

  // An allowance that exceeds n temperatures with probability 2^-n.
  Cost random_allowance(Cost temperature) {
    const std::uint64_t bits = search_.random();
    return temperature * std::countl_zero(bits | 0xFFFFFFFFFFU) +
           temperature / 256 * static_cast<Int>(bits & 0xFFU);
  }

  // Returns the work that it took. The search spends most of its time in the small calls from here.
  [[gnu::flatten]] Int step(Cost temperature) {
    const int side = search_.below(sides());
    trial_ = points_[side];
    removed_.clear();
    added_.clear();
    propose(side);
    const Cost cost = cost_through(side, trial_);
    const Cost slack =
        random_allowance(temperature) + fine_ * coverage_.missed() + cost_[side] - cost;
    Int work = 70 + 4 * std::ssize(trial_) + objective_.nodes / 64;
    if (slack < 0 || std::ssize(trial_) > objective_.nodes) return work;
    const Int others =
        objective_.one_walk() ? 2 * std::ssize(trial_) : std::ssize(points_[1 - side]);
    work +=
        (std::ssize(removed_) + std::ssize(added_)) * (20 + 3 * others + std::ssize(trial_) / 2);
    exchange_points(side, removed_, added_);
    if (fine_ * coverage_.missed() > slack) {
      exchange_points(side, added_, removed_);
      return work;
    }
    points_[side].swap(trial_);
    cost_[side] = cost;
    // The estimate of the pre-shift may be a little high.
    const Cost doubt = objective_.preshifts() ? fine_ : 0;
    if (coverage_.missed() == 0 && cost_[0] + cost_[1] <= search_.cost + doubt) {
      search_.offer(walk_through(objective_, points_[0]), walk_through(objective_, points_[1]));
      work += 200 + 8 * (std::ssize(points_[0]) + std::ssize(points_[1]));
    }
    return work;
  }

  Search& search_;
  const Objective& objective_;
  Coverage coverage_;
  std::array<std::vector<int>, 2> strides_;  // the cheapest first
  std::array<std::vector<int>, 2> points_;
  std::array<Cost, 2> cost_{};
  Cost fine_ = 0;
  std::vector<int> trial_;
  std::vector<int> removed_;
  std::vector<int> added_;
};

}  // namespace

void anneal(Search& search, Int run_work) {
  // A single move on longer walks could take more than a turn.
  constexpr std::size_t most_strides = 2048;
  if (search.a.size() + search.b.size() > most_strides) return;
  Annealer annealer(search);
  while (search.spend(0)) annealer.run(run_work);
}

}  // namespace ringsim
