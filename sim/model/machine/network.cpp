#include "sim/model/machine/network.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <span>

namespace ringsim {
namespace {

constexpr Cost no_way = std::numeric_limits<Cost>::max() / 2;

// The whole numbers first, first + 1, ..., `count` of them.
struct Interval {
  Int first;
  Int count;
};

// Whether some number of `x` and some number of `y` are congruent.
bool meet(Interval x, Interval y, Int modulus) {
  if (x.count == 0 || y.count == 0) return false;
  return modulo(y.first - x.first, modulus) < x.count ||
         modulo(x.first - y.first, modulus) < y.count;
}

// The least u + v such that u steps forward or v steps back make each displacement.
Int steps_for(std::span<const Int> displacements, Int extent) {
  const auto with_forward = [&](Int forward) {
    Int back = 0;
    for (const Int d : displacements) {
      if (d > forward) back = std::max(back, extent - d);
    }
    return forward + back;
  };
  Int least = with_forward(0);
  for (const Int d : displacements) least = std::min(least, with_forward(d));
  return least;
}

// A node's source is `stride` ahead, or `period - stride` behind if it wraps round its sub-ring.
// In one dimension that is a fixed displacement, plus one where the faster dimensions carry. A
// node's place in the faster dimensions and its place in the sub-ring are free but for being
// congruent modulo the gcd of their ranges, which tells whether each of the four cases occurs.
Int torus_steps(std::span<const Int> dims, Int stride, Int period) {
  const std::array<std::pair<Int, Interval>, 2> groups{
      {{stride, {0, period - stride}}, {stride - period, {period - stride, stride}}}};
  Int steps = 0;
  Int faster = 1;
  for (const Int extent : dims) {
    const Int common = std::gcd(faster, period);
    std::array<Int, 4> needed{};
    std::size_t count = 0;
    for (const auto& [distance, places] : groups) {
      const Int rest = modulo(distance, faster);
      const Int whole = (distance - rest) / faster;
      if (meet(places, {0, faster - rest}, common)) needed[count++] = modulo(whole, extent);
      if (meet(places, {faster - rest, rest}, common)) needed[count++] = modulo(whole + 1, extent);
    }
    steps += steps_for(needed, extent);
    faster *= extent;
  }
  return steps;
}

// Bit k of i ^ (i + stride) is the stride's bit xor the carry into k, and two Gray codes differ
// where that bit differs from the next. So it is enough to keep the best count for either carry.
Int hypercube_steps(Int stride, Int period) {
  constexpr Int impossible = -64;
  std::array<Int, 2> most{0, impossible};
  for (Int bit = 1; bit < period; bit *= 2) {
    const int own = (stride & bit) != 0 ? 1 : 0;
    const int above = (stride & (2 * bit)) != 0 ? 1 : 0;
    std::array<Int, 2> next{impossible, impossible};
    for (int carry = 0; carry < 2; ++carry) {
      for (int digit = 0; digit < 2; ++digit) {
        const int out = (digit + own + carry) / 2;
        const int changed_above = 2 * bit < period ? above ^ out : 0;
        next[out] = std::max(next[out], most[carry] + (own ^ carry ^ changed_above));
      }
    }
    most = next;
  }
  return std::max(most[0], most[1]);
}

// Lets every sum in `least` use `stride` any number of times. Each cycle of the stride is walked
// twice, since its cheapest entry may lie anywhere.
void allow_stride(std::vector<Cost>& least, Int stride, Cost cost) {
  const auto nodes = static_cast<Int>(least.size());
  const Int cycles = std::gcd(stride, nodes);
  for (Int start = 0; start < cycles; ++start) {
    Int at = start;
    Cost here = least[at];
    for (Int left = 2 * (nodes / cycles); left > 0; --left) {
      at += at + stride < nodes ? stride : stride - nodes;
      here = least[at] = std::min(least[at], here + cost);
    }
  }
}

// A listed stride keeps its cost even where a sum would be cheaper.
std::vector<Cost> completed_table(const std::map<Int, Cost>& costs, Int nodes) {
  std::vector<Cost> given(nodes, no_way);
  for (const auto& [stride, cost] : costs) given[modulo(stride, nodes)] = cost;
  given[0] = 0;
  if (std::find(given.begin(), given.end(), no_way) == given.end()) return given;

  std::vector<std::pair<Cost, Int>> cheapest_first;
  cheapest_first.reserve(costs.size());
  for (const auto& [stride, cost] : costs) cheapest_first.emplace_back(cost, modulo(stride, nodes));
  std::sort(cheapest_first.begin(), cheapest_first.end());
  std::vector<Cost> least(nodes, no_way);
  least[0] = 0;
  for (const auto& [cost, stride] : cheapest_first) {
    if (cost < least[stride]) allow_stride(least, stride, cost);
  }
  for (const auto& [cost, stride] : cheapest_first) least[stride] = given[stride];
  return least;
}

}  // namespace

Network::Network(const Machine& machine)
    : nodes_(machine.nodes), interconnect_(machine.interconnect) {}

std::optional<Cost> Network::table_cost(Int stride) {
  if (table_.empty()) table_ = completed_table(interconnect_.costs, nodes_);
  if (table_[stride] == no_way) return std::nullopt;
  return table_[stride];
}

std::optional<Cost> Network::cost(Int stride, Int period) {
  stride = modulo(stride, period);
  if (stride == 0) return 0;
  switch (interconnect_.topology) {
    case Topology::constant: return unit_cost;
    case Topology::ring: return unit_cost * torus_steps(std::array{nodes_}, stride, period);
    case Topology::torus: return unit_cost * torus_steps(interconnect_.dims, stride, period);
    case Topology::hypercube: return unit_cost * hypercube_steps(stride, period);
    case Topology::table: break;
  }
  const auto ahead = table_cost(stride);
  if (!ahead || period == nodes_) return ahead;
  const auto behind = table_cost(nodes_ + stride - period);
  if (!behind) return std::nullopt;
  return *ahead + *behind;
}

Int Network::shift_cycles(Int stride, Int period, Int words) {
  const auto factor = cost(stride, period);
  if (!factor) {
    const Int ahead = modulo(stride, period);
    const Int missing = signed_stride(table_cost(ahead) ? ahead - period : ahead, nodes_);
    const std::string need = period == nodes_
                                 ? ""
                                 : fmt::format(", which a shift by {} within sub-rings of {} needs",
                                               signed_stride(stride, period), period);
    throw fault(
        "no sum of the strides in interconnect.costs makes stride {0}{1}; list it, as with "
        "--set interconnect.costs.{0}=1",
        missing, need);
  }
  return transfer_cycles(*factor, words, signed_stride(stride, period));
}

std::optional<Cost> Network::cost(const Torus& group, Int stride) {
  if (group.is_ring()) return cost(stride, nodes_);
  return unit_cost * group.steps(group.offset_of(stride));
}

Int Network::shift_cycles(const Torus& group, Int stride, Int words) {
  if (group.is_ring()) return shift_cycles(stride, nodes_, words);
  return transfer_cycles(cost(group, stride).value(), words, stride);
}

Int Network::transfer_cycles(Cost factor, Int words, Int stride) const {
  __extension__ using Wide = unsigned __int128;
  if (factor == 0) return 0;
  constexpr Wide scale = Wide{unit_cost} * Rate::billion;
  constexpr Wide most = scale * std::numeric_limits<Int>::max();
  const Wide transfer = (static_cast<Wide>(interconnect_.startup) * Rate::billion) +
                        (static_cast<Wide>(words) * interconnect_.cycles_per_word.in_billionths());
  if (transfer <= most / factor) return static_cast<Int>(((transfer * factor) + scale - 1) / scale);
  throw fault("a shift of {} words by stride {} takes more cycles than 64 bits can count", words,
              stride);
}

}  // namespace ringsim
