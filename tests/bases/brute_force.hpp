// The definitions of docs/bases.md taken literally, sharing nothing with the search.
#pragma once

#include <optional>
#include <vector>

#include "sim/task/bases/bases.hpp"

namespace ringsim {

struct LiteralProblem {
  LiteralProblem(const Machine& machine, Purpose purpose);

  // Nothing if the strides are not a base.
  [[nodiscard]] std::optional<Cost> cost(const std::vector<Int>& a,
                                         const std::vector<Int>& b) const;
  [[nodiscard]] Bases regular(Int k) const;

  // Tries every pair of sets of points. Not for matmul, where their order matters.
  [[nodiscard]] Cost least_over_sets() const;
  // Tries every pair of lists of strides that cost no more than `most`.
  [[nodiscard]] Cost least_over_strides(Cost most) const;

  [[nodiscard]] Cost shift(Int stride) const;
  [[nodiscard]] Cost in_a(Int stride) const;
  [[nodiscard]] Cost in_b(Int stride) const;

  Int p;
  Purpose purpose;
  std::vector<Cost> costs;
};

}  // namespace ringsim
