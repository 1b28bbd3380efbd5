// The problem nbody: the softened gravitational force on each body, with G = 1.
#include <algorithm>
#include <array>
#include <limits>

#include "sim/task/problem/kind.hpp"
#include "sim/task/problem/sums.hpp"

namespace ringsim {
namespace {

constexpr Int body_axes = 3;
constexpr Int mass_column = 3;
constexpr Int body_columns = 4;

// Two runs of bodies with their forces, six of intermediate values, and the softening.
Int nbody_block(Int registers, int /*parts*/) {
  return std::clamp<Int>((registers - constant_registers - 1) / 20, 1, 16);
}

Size nbody_size(const Problem& /*problem*/, const Given& bodies, const Given& /*none*/) {
  const auto [rows, columns] = bodies.extent;
  if (columns != body_columns) {
    throw input_error("{} is {}x{}, but nbody needs 4 columns: a row x, y, z, mass for each body",
                      bodies.file, rows, columns);
  }
  return {rows, rows, 1};
}

Extents nbody_extents(const Problem& problem) {
  return {{problem.size.m, body_columns}, {0, 0}, {problem.size.m, body_axes}};
}

// In the unit cube, with masses from 1 to 2.
Matrix nbody_operand(const Problem& /*problem*/, Cell extent, Random& random) {
  Matrix bodies(extent.row, extent.column, 1);
  for (float& value : bodies.values) value = random.fraction();
  for (Int body = 0; body < bodies.rows; ++body) bodies.at(body, mass_column) += 1;
  return bodies;
}

// For each unordered pair: 3 differences, 6 for the softened square of the distance, a root and a
// quotient, 4 products for the weight, and 6 for each of the two forces.
Int nbody_flops(const Problem& problem) { return 27 * (problem.size.m * (problem.size.m - 1) / 2); }

void add_forces(const Matrix& bodies, double softening, Int i, std::span<Sum> force) {
  constexpr double largest = std::numeric_limits<float>::max();
  const double mass = bodies.at(i, mass_column);
  double underflows = 0;
  double peak = 0;
  for (Int j = 0; j < bodies.rows; ++j) {
    if (j == i) continue;
    std::array<double, body_axes> apart{};
    double square = softening * softening;
    for (Int axis = 0; axis < body_axes; ++axis) {
      apart[axis] = double{bodies.at(j, axis)} - bodies.at(i, axis);
      square += apart[axis] * apart[axis];
    }
    const double other = bodies.at(j, mass_column);
    const double distance = std::sqrt(square);
    const double nearness = 1 / distance;
    const double weight = mass * other * nearness * nearness * nearness;
    for (Int axis = 0; axis < body_axes; ++axis) force[axis].add(weight * apart[axis]);
    // Any of a term's five products may underflow, and the later factors scale that error.
    const double pull = (std::abs(mass) + std::abs(other)) * nearness;
    underflows += 2 + distance + pull;
    peak = std::max({peak, square, pull, std::abs(weight) * std::max(1.0, distance)});
  }
  for (Sum& sum : force) {
    sum.underflow = std::ldexp(underflows, -149);
    sum.overflow = std::max(peak, sum.magnitude) > largest;
  }
}

Check checked_forces(const Problem& problem, const Operands& operands, const Matrix& result,
                     const Host& host) {
  const auto row_sums = [&](Int body, std::span<Sum> force) {
    add_forces(*operands.a, problem.softening, body, force);
  };
  constexpr Int roundings_of_a_term = 21;
  return check_sums(result, roundings_of_a_term + problem.size.k, row_sums, host);
}

void adopt_softening(Problem& problem, const Program& program) {
  const double* softening = nullptr;
  for (const auto& [name, value] : program.parameters) {
    if (name == "softening") softening = std::get_if<double>(&value);
  }
  if (softening == nullptr) {
    throw input_error(
        "the forces depend on the softening; add 'param softening = 0.01' to the kernel");
  }
  // Its square must be a normal binary32 number, or bodies in one place give 0 times infinity.
  if (*softening < 1e-15 || *softening > 1e15) {
    throw input_error("softening is {}, and must be from 1e-15, which is as good as none, to 1e15",
                      *softening);
  }
  problem.softening = *softening;
}

}  // namespace

ProblemKind nbody_kind() {
  return {.name = "nbody",
          .operands = 1,
          .transposes = {},
          .layouts = {"items"},
          .square_blocks = false,
          .dimensions = 1,
          .largest_block = nbody_block,
          .size_of_files = nbody_size,
          .extents = nbody_extents,
          .generate = nbody_operand,
          .flops = nbody_flops,
          .check = checked_forces,
          .adopt = adopt_softening};
}

}  // namespace ringsim
