// Fast checks for any formula that has the form of a matrix product.
#pragma once

#include "sim/task/check/scorecard.hpp"
#include "sim/task/formula/evaluation.hpp"

namespace ringsim {

// Rows of numbers, real or complex, that lie one after the other.
struct MatrixRows {
  const float* values = nullptr;
  Int count = 0;
  Int length = 0;  // in entries
  int parts = 1;

  [[nodiscard]] const float* operator[](Int row) const { return values + (row * length * parts); }
};

// factors.cpp: a product's factors, in the order that a check needs. The copies that this takes
// last as long as the object.
class Factors {
 public:
  Factors(const ProductForm& form, const Inputs& inputs, const Host& host)
      : form_(form), inputs_(inputs), host_(host) {}

  MatrixRows left_rows();
  MatrixRows right_rows();
  MatrixRows right_columns();
  // Each complex row becomes two real ones. Their products with a complex row that is read as a
  // real one are the two parts of the complex product.
  MatrixRows as_real(MatrixRows matrix);

 private:
  [[nodiscard]] MatrixRows stored(int input, Int count, Int length) const;
  MatrixRows transposed(MatrixRows matrix);

  const ProductForm& form_;
  const Inputs& inputs_;
  const Host& host_;
  std::vector<std::vector<float>> copies_;
};

// product.cpp: compares every word of `result` with the product.
void compare_product(const ProductForm& form, const Inputs& inputs, const Matrix& result,
                     Scorecard& card, const Host& host);

// freivalds.cpp: C = A B implies C x = A (B x), which is much quicker to test. The vector x follows
// from this number, which depends on every word, so that a kernel cannot know it beforehand.
std::uint64_t digest_of(const Matrix& matrix, const Host& host);

// For integers whose sums cannot round: the first row in which `result` differs from the product.
// A wrong row passes with a chance below 2^-38.
std::optional<Int> wrong_row(const ProductForm& form, const Inputs& inputs, const Matrix& result,
                             const Host& host);

// For an array that is `chained`: the few rows of `result` that seem furthest off.
std::vector<Int> worst_rows(const ProblemFormulas& formulas, const Variable& array,
                            const Inputs& inputs, const Matrix& result, const Host& host);

}  // namespace ringsim
