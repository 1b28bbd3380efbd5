// The problem pairs: F[i] is the sum over j of 1 / (1 + (x[i] - z[j])^2).
#include <algorithm>

#include "sim/task/problem/kind.hpp"
#include "sim/task/problem/sums.hpp"

namespace ringsim {
namespace {

// Three runs (x, F and the terms) and one z. Longer runs than 16 gain next to nothing.
Int pairs_block(Int registers, int /*parts*/) {
  return std::clamp<Int>((registers - constant_registers - 1) / 3, 1, 16);
}

Size pairs_size(const Problem& /*problem*/, const Given& x, const Given& z) {
  return {vector_length(x, "x"), vector_length(z, "z"), 1};
}

Extents pairs_extents(const Problem& problem) {
  return {{problem.size.m, 1}, {problem.size.k, 1}, {problem.size.m, 1}};
}

// Between 0 and 1, so that every term is at least 1/2 and none can go missing unseen.
Matrix pairs_operand(const Problem& /*problem*/, Cell extent, Random& random) {
  Matrix items(extent.row, 1, 1);
  for (float& item : items.values) item = random.fraction();
  return items;
}

// A difference, a square, a sum, a quotient, and the sum into F.
Int pairs_flops(const Problem& problem) { return 5 * problem.size.m * problem.size.k; }

Check checked_pairs(const Problem& problem, const Operands& operands, const Matrix& result,
                    const Host& host) {
  const auto row_sums = [&](Int row, std::span<Sum> sums) {
    const double x = operands.a->values[row];
    Sum sum;
    for (const float z : operands.b->values) sum.add(1 / (1 + (x - z) * (x - z)));
    sum.underflow = std::ldexp(static_cast<double>(problem.size.k), -126);
    sums[0] = sum;
  };
  constexpr Int roundings_of_a_term = 5;
  return check_sums(result, roundings_of_a_term + problem.size.k, row_sums, host);
}

}  // namespace

ProblemKind pairs_kind() {
  return {.name = "pairs",
          .transposes = {},
          .layouts = {"items"},
          .square_blocks = false,
          .dimensions = 2,
          .largest_block = pairs_block,
          .size_of_files = pairs_size,
          .extents = pairs_extents,
          .generate = pairs_operand,
          .flops = pairs_flops,
          .check = checked_pairs};
}

}  // namespace ringsim
