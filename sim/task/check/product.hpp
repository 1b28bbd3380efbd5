// Fast checks for any formula that has the form of a matrix product.
#pragma once

#include "isa/base/host.hpp"
#include "sim/task/check/scorecard.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

// Rows of numbers, real or complex, that lie one after the other.
struct MatrixRows {
  const float* values = nullptr;
  Int count = 0;
  Int length = 0;  // in entries
  int parts = 1;

  [[nodiscard]] const float* operator[](Int row) const { return values + (row * length * parts); }
};

// A number that depends on every word, so that a kernel cannot know it before it has its result.
std::uint64_t digest_of(const Matrix& matrix, const Host& host);

// Freivalds' test, for integers whose sums cannot round: the first row in which `result` differs
// from left * right. A wrong row passes with a chance below 2^-38.
std::optional<Int> wrong_row(MatrixRows left, MatrixRows right, MatrixRows result,
                             std::uint64_t seed, const Host& host);

// Compares every word of `result` with the product in binary64. The factors are real: the left
// one's rows, and the right one's columns.
void compare_product(MatrixRows rows, MatrixRows columns, const float* result, Scorecard& card,
                     const Host& host);

}  // namespace ringsim
