// Bases that are built rather than searched for. On a large ring, no local search finds their like.
#include <algorithm>
#include <array>
#include <numeric>

#include "sim/task/bases/search.hpp"

namespace ringsim {
namespace {

// Wichmann's ruler measures every distance up to its length. Half the ring is enough.
void offer_wichmann_rulers(Search& search) {
  const int nodes = search.objective.nodes;
  for (int r = 0; 4 * r * r <= nodes; ++r) {
    const int shortest = 4 * r * (r + 2) + 3;
    const auto s = static_cast<int>(ceil_div(std::max(0, nodes / 2 - shortest), 4 * r + 3));
    const std::vector<std::pair<int, int>> runs{{r, 1},         {1, r + 1},         {r, 2 * r + 1},
                                                {s, 4 * r + 3}, {r + 1, 2 * r + 2}, {r, 1}};
    Walk ruler;
    for (const auto& [count, stride] : runs) {
      if (stride % nodes != 0) ruler.insert(ruler.end(), count, stride % nodes);
    }
    // A ruler with a small r has many marks, and is slow to check.
    if (ruler.size() * ruler.size() <= 4 * static_cast<std::size_t>(nodes) + 64) {
      search.offer(ruler, {});
    }
  }
}

// A random sequence modulo `prime` in which each term is a fixed combination of the `order` before.
std::vector<int> random_recurrence(Search& search, int prime, int order, int length) {
  std::vector<int> factors(order);
  for (int& factor : factors) factor = search.below(prime);
  std::vector<int> terms(length + order);
  terms[order - 1] = 1;
  for (int i = 0; i < length; ++i) {
    terms[i + order] = std::inner_product(factors.begin(), factors.end(), &terms[i], 0) % prime;
  }
  return terms;
}

// Singer's perfect cover for q^2 + q + 1 nodes, where q = prime^power: a line of the projective
// plane. A primitive recurrence of order 3 x power runs through the plane's points, and a line is
// where `power` of its terms, each a whole ring after the last, are all zero.
void offer_singer_set(Search& search) {
  const int nodes = search.objective.nodes;
  int q = 2;
  while (q * q + q + 1 < nodes) ++q;
  int prime = 2;
  while (q % prime != 0) ++prime;
  int power = 0;
  int rest = q;
  for (; rest % prime == 0; rest /= prime) ++power;
  if (q * q + q + 1 != nodes || rest != 1) return;
  do {
    const std::vector<int> terms = random_recurrence(search, prime, 3 * power, power * nodes);
    std::vector<int> line;
    for (int point = 0; point < nodes; ++point) {
      int zeros = 0;
      while (zeros < power && terms[point + zeros * nodes] == 0) ++zeros;
      if (zeros == power) line.push_back(point);
    }
    const Walk walk = walk_through(search.objective, line);
    if (std::ssize(walk) == q && base_cost(search.objective, walk, {})) {
      search.offer(walk, {});
      return;
    }
  } while (search.spend(Int{2} * (power + 4) * power * nodes));
}

// The multiples 0, stride, ... of which there are `radix`.
struct Digit {
  int stride;
  int radix;
  std::size_t place;  // among its walk's digits
};

class DigitBases {
 public:
  explicit DigitBases(Search& search) : search_(search), objective_(search.objective) {
    const int nodes = objective_.nodes;
    for (int divisor = 2; divisor <= nodes; ++divisor) {
      if (nodes % divisor == 0) divisors_.push_back(divisor);
    }
    for (const int stride : cheapest_first(objective_.b_cost)) {
      if (std::gcd(stride, nodes) == 1) units_.push_back(stride);
    }
    cheapest_ = *std::min_element(objective_.b_cost.begin() + 1, objective_.b_cost.end());
    search.spend(Int{150} * nodes);
  }

  // Returns the work that it took.
  Int try_one() {
    const int nodes = objective_.nodes;
    digits_ = {};
    // Multiplying a base by a number prime to the ring's size gives another base.
    const Int unit = search_.below(2) == 0 ? 1 : units_[search_.low_below(units_.size())];
    if (objective_.one_walk()) {
      // Each difference comes with its negative, so the lowest digits need only half their range.
      const int low = divisors_[search_.below(divisors_.size())];
      share_out(unit, low / 2 + 1);
      share_out(unit * low, nodes / low);
    } else {
      share_out(unit, nodes);
    }
    const Int strides = points_in(digits_[0]) + points_in(digits_[1]) - 2;
    constexpr Int overhead = 400;
    if (strides > nodes || strides * cheapest_ > search_.cost) return overhead;
    Walk a = snake(digits_[0], objective_.a_cost);
    Walk b = snake(digits_[1], objective_.b_cost);
    if (objective_.one_walk()) {
      turn_round(b);
      a.insert(a.begin(), b.begin(), b.end());
      b.clear();
    }
    search_.offer(a, b);
    return 2 * overhead + 4 * strides;
  }

 private:
  static Int points_in(const std::vector<Digit>& digits) {
    Int points = 1;
    for (const Digit& digit : digits) points *= digit.radix;
    return points;
  }

  // Splits the first `range` multiples of `weight` into random digits, each for a random walk.
  void share_out(Int weight, int range) {
    for (int left = 1 + search_.below(6); range > 1; --left) {
      int radix = left == 1 ? range : 2 + search_.low_below(range - 1);
      if (left > 1 && search_.below(4) > 0) {
        const int divisor = std::gcd(range, divisors_[search_.low_below(divisors_.size())]);
        if (divisor > 1) radix = divisor;
      }
      const int side = search_.below(2);
      const bool backwards = objective_.one_walk() ? side == 1 : search_.below(2) == 0;
      const auto stride = static_cast<int>(weight % objective_.nodes);
      digits_[side].push_back(
          {backwards ? objective_.minus(0, stride) : stride, radix, digits_[side].size()});
      weight *= radix;
      range = static_cast<int>(ceil_div(range, radix));
    }
  }

  void turn_round(Walk& walk) const {
    std::reverse(walk.begin(), walk.end());
    for (int& stride : walk) stride = objective_.minus(0, stride);
  }

  // Visits every sum of the digits, changing the cheapest most often, to and fro.
  Walk snake(std::vector<Digit>& digits, std::span<const Cost> costs) const {
    std::sort(digits.begin(), digits.end(), [&](Digit x, Digit y) {
      return std::pair(costs[x.stride], x.place) < std::pair(costs[y.stride], y.place);
    });
    Walk walk;
    for (const Digit& digit : digits) {
      Walk inner = walk;
      // A digit that closes round the ring need not come back, which suits one-way links.
      const bool closed = !inner.empty() && std::ssize(inner) + 1 == digits[0].radix &&
                          Int{digits[0].stride} * digits[0].radix % objective_.nodes == 0;
      for (int value = 1; value < digit.radix; ++value) {
        if (!closed) turn_round(inner);
        walk.push_back(digit.stride);
        walk.insert(walk.end(), inner.begin(), inner.end());
      }
    }
    return walk;
  }

  Search& search_;
  const Objective& objective_;
  std::vector<int> divisors_;
  std::vector<int> units_;  // the cheapest first
  Cost cheapest_;
  std::array<std::vector<Digit>, 2> digits_;  // of a and of b
};

}  // namespace

void offer_known_covers(Search& search) {
  offer_wichmann_rulers(search);
  offer_singer_set(search);
}

void try_digit_bases(Search& search) {
  DigitBases bases(search);
  while (search.spend(bases.try_one())) {
  }
}

}  // namespace ringsim
