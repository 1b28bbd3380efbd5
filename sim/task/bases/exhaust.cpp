// The shortest base by trying them all. It prunes nothing, so it assumes nothing about bases.
#include <cstdint>

#include "sim/task/bases/bases.hpp"

namespace ringsim {
namespace {

// A set of offsets modulo `nodes`, one bit each.
using Offsets = std::uint64_t;

// Whether `test` holds for some union of `chosen` with `count` turns of `set`, by distinct
// distances from `least` up to `nodes`.
template <class Test>
bool any_union(int nodes, Offsets set, Offsets chosen, int count, int least, const Test& test) {
  if (count == 0) return test(chosen);
  for (int distance = least; distance < nodes; ++distance) {
    const Offsets turned = (set << distance | set >> (nodes - distance)) & ((1ULL << nodes) - 1);
    if (any_union(nodes, set, chosen | turned, count - 1, distance + 1, test)) return true;
  }
  return false;
}

}  // namespace

int fewest_strides_by_exhaustion(int nodes) {
  const auto is_all = [&](Offsets met) { return met == (1ULL << nodes) - 1; };
  for (int strides = 0;; ++strides) {
    // The two lists can change places, so a is taken to be the shorter.
    for (int in_a = strides / 2; in_a >= 0; --in_a) {
      const auto has_partner = [&](Offsets sums) {
        return any_union(nodes, sums, sums, strides - in_a, 1, is_all);
      };
      if (any_union(nodes, 1, 1, in_a, 1, has_partner)) return strides;
    }
  }
}

}  // namespace ringsim
