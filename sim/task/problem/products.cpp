// The problems matmul and matvec: C = A B, where either operand may be transposed.
#include "sim/task/problem/kind.hpp"

namespace ringsim {
namespace {

Extents product_extents(const Problem& problem) {
  const auto [m, k, n] = problem.size;
  return {flipped_if(problem.transpose == Transpose::a, {m, k}),
          flipped_if(problem.transpose == Transpose::b, {k, n}),
          {m, n}};
}

Size matmul_size(const Problem& problem, const Given& a, const Given& b) {
  const bool flip_a = problem.transpose == Transpose::a;
  const bool flip_b = problem.transpose == Transpose::b;
  const Cell left = flipped_if(flip_a, a.extent);
  const Cell right = flipped_if(flip_b, b.extent);
  if (left.column != right.row) {
    throw input_error(
        "A ({}) is {}x{} and B ({}) is {}x{}, but {}B needs as many {} as A has {}, {}", a.file,
        a.extent.row, a.extent.column, b.file, b.extent.row, b.extent.column,
        flip_a || flip_b ? "with this --transpose " : "", flip_b ? "columns" : "rows",
        flip_a ? "rows" : "columns", left.column);
  }
  return {left.row, left.column, right.column};
}

Size matvec_size(const Problem& problem, const Given& a, const Given& b) {
  const bool flip = problem.transpose == Transpose::a;
  const Cell left = flipped_if(flip, a.extent);
  const Int length = vector_length(b, "x");
  if (left.column != length) {
    throw input_error(
        "A ({}) is {}x{} and x ({}) has {} entries, but {}x needs as many as A has {}, {}", a.file,
        a.extent.row, a.extent.column, b.file, length, flip ? "with --transpose a " : "",
        flip ? "rows" : "columns", left.column);
  }
  return {left.row, length, 1};
}

Matrix product_operand(const Problem& problem, Cell extent, Random& random) {
  return random_integers(extent.row, extent.column, problem.parts, problem.size.k, random);
}

Int product_flops(const Problem& problem) {
  const auto [m, k, n] = problem.size;
  return flop_count(problem, m * k, n * 2 * problem.parts * problem.parts);
}

// For the check alone. The nodes get the operand as it is stored.
Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.columns, matrix.rows, matrix.parts);
  for (Int i = 0; i < matrix.rows; ++i) {
    for (Int j = 0; j < matrix.columns; ++j) {
      for (int part = 0; part < matrix.parts; ++part) result.at(j, i, part) = matrix.at(i, j, part);
    }
  }
  return result;
}

Check checked_product(const Problem& problem, const Operands& operands, const Matrix& result,
                      const Host& host) {
  const auto& [a, b, exact] = operands;
  if (problem.transpose == Transpose::a) {
    return check_product(transposed(*a), *b, result, exact, host);
  }
  if (problem.transpose == Transpose::b) {
    return check_product(*a, transposed(*b), result, exact, host);
  }
  return check_product(*a, *b, result, exact, host);
}

}  // namespace

ProblemKind matmul_kind() {
  return {.name = "matmul",
          .complex = true,
          .transposes = {Transpose::a, Transpose::b},
          .layouts = {"skew", "grid", "square"},
          .largest_block = largest_block,
          .size_of_files = matmul_size,
          .extents = product_extents,
          .generate = product_operand,
          .flops = product_flops,
          .check = checked_product};
}

ProblemKind matvec_kind() {
  ProblemKind kind = matmul_kind();
  kind.name = "matvec";
  kind.transposes = {Transpose::a};
  kind.layouts = {"skew"};
  kind.dimensions = 2;
  kind.size_of_files = matvec_size;
  return kind;
}

}  // namespace ringsim
