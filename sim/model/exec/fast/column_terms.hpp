// The controller's integer expressions for one block, in a form that is worked out for many passes
// through a loop at once: each term is a column of doubles, with an entry for each pass.
//
// Doubles hold these integers exactly and, unlike integers, divide in vectors. Whatever would be a
// fault, or is too large, becomes NaN; such a pass is left to the exact evaluate().
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <vector>

#include "isa/program/expression.hpp"

namespace ringsim {

constexpr int column_size = 64;
constexpr int column_step = 8;  // columns are worked out in multiples of this many entries
constexpr double exact_below = 0x1p50;
constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

inline double exact_or_unknown(double value) {
  return std::abs(value) < exact_below ? value : unknown;
}

struct alignas(64) TermColumn : std::array<double, column_size> {};

// A column plus a constant. Column 0 holds zeros.
struct ColumnOperand {
  int column = 0;
  double offset = 0;
};

// ColumnTerm i gives column i + 1.
struct ColumnTerm {
  Operator op = Operator::add;
  ColumnOperand a, b, c;
  int number = 0;  // of the variable, or of the list
};

class ColumnTerms {
 public:
  explicit ColumnTerms(const Expressions& expressions) : expressions_(&expressions) {}

  // The column that holds `expr`.
  int column(Expr expr);
  // The same, and later expressions read `variable` from it.
  int let(int variable, Expr expr);
  // A column that is unknown where `expr` is zero.
  int require(Expr expr);

  [[nodiscard]] const std::vector<ColumnTerm>& list() const { return list_; }
  [[nodiscard]] const Expressions& expressions() const { return *expressions_; }

 private:
  ColumnOperand operand(Expr expr);
  int term_column(int number);
  int add(const ColumnTerm& made);

  const Expressions* expressions_;
  std::vector<ColumnTerm> list_;
  std::map<int, int> terms_;      // their columns
  std::map<int, int> variables_;  // the columns of those that the block sets
};

}  // namespace ringsim
