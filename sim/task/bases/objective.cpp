#include "sim/task/bases/objective.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

std::vector<Cost> shift_costs(const Machine& machine, const Torus& group,
                              std::optional<Int> words) {
  const Int nodes = machine.nodes;
  // Leaves room to add up several costs for every node.
  const Cost dearest = (Int{1} << 59) / nodes;
  Network network(machine);
  std::vector<Cost> costs(nodes);
  for (Int stride = 1; stride < nodes; ++stride) {
    const auto route = network.route(group, stride);
    // Reachable strides form a subgroup, and the offsets of any base stay within it.
    if (!route) {
      throw input_error(
          "no base exists: no sum of the strides in interconnect.costs makes stride {0}, so some "
          "nodes never meet; list it, as with --set interconnect.costs.{0}=1",
          stride);
    }
    if (route->cost > dearest) {
      throw input_error(
          "C({}) is {}, but a search on {} nodes takes costs up to {}; scale the "
          "table down",
          signed_stride(stride, nodes), cost_text(route->cost), nodes, dearest / unit_cost);
    }
    costs[stride] = words ? std::min(dearest, network.relative_cost(*route, *words)) : route->cost;
  }
  return costs;
}

// A run of equal strides.
struct Run {
  int count;
  int stride;
};

// Each regular base is two runs: a's and b's, or with one walk a's two.
std::pair<Run, Run> regular_runs(const Objective& objective, int k) {
  const int nodes = objective.nodes;
  const int long_strides = static_cast<int>(ceil_div(nodes, k)) - 1;
  const int one = 1 % nodes;
  if (objective.one_walk()) return {{k - 1, one}, {nodes / 2 / k, k % nodes}};
  if (objective.purpose == Purpose::returning) return {{k - 1, one}, {long_strides, nodes - k}};
  return {{long_strides, k % nodes}, {k - 1, nodes - 1}};
}

int best_box(const Objective& objective) {
  std::optional<std::tuple<Cost, std::size_t, int>> best;
  for (const Int size : objective.torus.boxes()) {
    const int k = static_cast<int>(size);
    const auto [a, b] = regular_base(objective, k);
    const Cost cost =
        objective.one_walk() ? walk_cost(objective.a_cost, a) : base_cost(objective, a, b).value();
    const std::tuple rank(cost, a.size() + b.size(), k);
    if (!best || rank < best) best = rank;
  }
  return std::get<2>(best.value());
}

}  // namespace

Objective::Objective(const Machine& machine, Purpose purpose, OffsetGroup group,
                     std::optional<Int> words)
    : purpose(purpose),
      nodes(static_cast<int>(machine.nodes)),
      torus(group_of(machine, group)),
      ring(torus.is_ring()),
      shift(shift_costs(machine, torus, words)),
      a_cost(shift),
      b_cost(shift) {
  constexpr int most_tabled_nodes = 512;
  for (int y = 0; y < nodes; ++y) {
    opposites.push_back(static_cast<int>(torus.minus(0, y)));
    for (int x = 0; !ring && nodes <= most_tabled_nodes && x < nodes; ++x) {
      differences.push_back(static_cast<std::uint16_t>(torus.minus(x, y)));
    }
  }
  Cost common = 0;
  for (int stride = 1; stride < nodes; ++stride) {
    const Cost back = shift[opposites[stride]];
    if (purpose == Purpose::returning || one_walk()) a_cost[stride] += back;
    if (preshifts()) b_cost[stride] = back;
    if (one_walk()) b_cost[stride] = a_cost[stride];
    common = std::gcd(common, std::gcd(a_cost[stride], b_cost[stride]));
  }
  if (!preshifts() && common > 0) grain = common;
}

std::vector<int> points_of(const Objective& objective, const Walk& walk) {
  std::vector<int> points(walk.size() + 1);
  for (std::size_t i = 0; i < walk.size(); ++i) points[i + 1] = objective.plus(points[i], walk[i]);
  return points;
}

Walk walk_through(const Objective& objective, std::span<const int> points) {
  Walk walk;
  walk.reserve(points.size());
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i] != points[i - 1]) walk.push_back(objective.minus(points[i], points[i - 1]));
  }
  return walk;
}

Cost walk_cost(std::span<const Cost> costs, const Walk& walk) {
  Cost sum = 0;
  for (const int stride : walk) sum += costs[stride];
  return sum;
}

std::vector<int> cheapest_first(std::span<const Cost> costs) {
  const int nodes = static_cast<int>(costs.size());
  std::vector<int> strides(nodes - 1);
  std::iota(strides.begin(), strides.end(), 1);
  const auto rank = [&](int x) { return std::tuple(costs[x], std::min(x, nodes - x), x); };
  std::sort(strides.begin(), strides.end(), [&](int x, int y) { return rank(x) < rank(y); });
  return strides;
}

std::optional<Cost> base_cost(const Objective& objective, const Walk& a, const Walk& b) {
  const std::vector<int> a_points = points_of(objective, a);
  const std::vector<int> b_points = objective.one_walk() ? a_points : points_of(objective, b);
  std::vector<char> met(objective.nodes);
  int count = 0;
  Cost preshifts = 0;
  for (const int x : a_points) {
    const bool first = count == 0;
    for (const int y : b_points) {
      if (std::exchange(met[objective.minus(x, y)], 1) == 0) {
        ++count;
        preshifts += objective.shift[y];
      } else if (first && objective.preshifts()) {
        return std::nullopt;  // b returns to a point
      }
    }
  }
  if (count < objective.nodes) return std::nullopt;
  return walk_cost(objective.a_cost, a) + walk_cost(objective.b_cost, b) +
         (objective.preshifts() ? ceil_div(preshifts, objective.nodes) : 0);
}

int best_regular_k(const Objective& objective) {
  const int nodes = objective.nodes;
  if (!objective.ring) return best_box(objective);
  // Slot j is pre-shifted by -(j mod K); before[n] is the cost of the first n of those strides.
  std::vector<Cost> before{0};
  for (int s = 0; s < nodes; ++s) {
    before.push_back(before.back() + objective.shift[objective.minus(0, s)]);
  }
  const auto rank = [&](int k) {
    const auto [first, second] = regular_runs(objective, k);
    Cost cost = first.count * objective.a_cost[first.stride] +
                second.count * objective.b_cost[second.stride];
    if (objective.preshifts()) cost += ceil_div(nodes / k * before[k] + before[nodes % k], nodes);
    return std::tuple(cost, first.count + second.count, k);
  };
  auto best = rank(1);
  for (int k = 2; k <= nodes; ++k) best = std::min(best, rank(k));
  return std::get<2>(best);
}

std::pair<Walk, Walk> regular_base(const Objective& objective, int k) {
  const auto walk = [&](const std::vector<Int>& strides, int sign) {
    Walk offsets;
    for (const Int stride : strides)
      offsets.push_back(static_cast<int>(objective.torus.offset_of(sign * stride)));
    return offsets;
  };
  std::vector<Int> tour = objective.torus.tour(k);
  const std::vector<Int> leaps = objective.torus.leaps(k, objective.one_walk());
  if (objective.purpose == Purpose::returning) return {walk(tour, 1), walk(leaps, -1)};
  if (!objective.one_walk()) return {walk(leaps, 1), walk(tour, -1)};
  tour.insert(tour.end(), leaps.begin(), leaps.end());
  return {walk(tour, 1), {}};
}

}  // namespace ringsim
