// The search for the cheapest hyper-systolic bases under a machine's C(a).
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "sim/model/machine/machine.hpp"

namespace ringsim {

// Whose communication is to be least. `definition` is the paper's Definition 2.
// docs/bases.md gives the cost of each.
enum class Purpose : std::uint8_t { definition, matmul, pairs, nbody };
constexpr std::array<std::string_view, 4> purpose_names{"definition", "matmul", "pairs", "nbody"};

// Strides, without the leading zero. The differences between the running sums of `a` and those of
// `b` cover every offset; for nbody there is no `b`, and the differences among a's sums do.
struct Bases {
  std::vector<Int> a;
  std::vector<Int> b;
  Cost cost = 0;
};

struct BasesResult {
  Bases best;
  Bases regular;  // the best regular base
  Int regular_k = 1;
  Cost lower_bound = 0;
  bool optimal = false;  // proven
  OffsetGroup group = OffsetGroup::ring;
};

struct SearchLimits {
  // Whether to end after a fixed amount of work, so that the result repeats.
  bool fixed_work = true;
  // That amount, in steps of about a nanosecond.
  Int work = 2'500'000'000;
  // Asked many times a second; true ends the search with the best found so far. It may throw.
  std::function<bool()> expired = [] { return false; };
};

// Strides come as Torus::stride_of gives them. Throws if the machine's strides do not connect all
// its nodes.
BasesResult search_bases(const Machine& machine, Purpose purpose, const SearchLimits& limits = {},
                         OffsetGroup group = OffsetGroup::ring);

// The fewest strides of any base for `definition`, by trying every two sets of running sums. The
// work grows steeply: 25 nodes have 10^8 such pairs to refute, and 36 have 10^11.
int fewest_strides_by_exhaustion(int nodes);

}  // namespace ringsim
