#include "sim/task/problem/operands.hpp"

#include <algorithm>
#include <array>

namespace ringsim {

Matrix random_integers(Int rows, Int columns, int parts, Int terms, Random& random) {
  Int largest = 8;
  while (largest > 1 && largest * largest * terms * parts > Int{1} << 24) largest /= 2;
  std::array<float, 16> choices{};
  for (Int i = 0; i < std::ssize(choices); ++i) {
    choices[i] = static_cast<float>((1 + i / 2 % largest) * (i % 2 == 0 ? 1 : -1));
  }
  Matrix matrix(rows, columns, parts);
  constexpr std::size_t each = 16;  // values from one random number
  for (std::size_t first = 0; first < matrix.values.size(); first += each) {
    std::uint64_t bits = random.next();
    const std::size_t count = std::min(each, matrix.values.size() - first);
    for (std::size_t i = 0; i < count; ++i, bits >>= 4U)
      matrix.values[first + i] = choices[bits % 16];
  }
  return matrix;
}

Matrix as_complex(const Matrix& matrix) {
  Matrix result(matrix.rows, matrix.columns, 2);
  for (std::size_t i = 0; i < matrix.values.size(); ++i) result.values[2 * i] = matrix.values[i];
  return result;
}

}  // namespace ringsim
