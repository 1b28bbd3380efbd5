// The controller's integer expressions. They depend on loop counters and never on node data.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

// The value of a term plus a constant. Keeping the constant apart lets the addresses within one
// block share a term.
struct Expr {
  Int offset = 0;
  int term = -1;  // an index into Expressions::terms, or -1 for a constant

  [[nodiscard]] bool constant() const { return term < 0; }
  friend auto operator<=>(const Expr&, const Expr&) = default;
};

enum class Operator : std::uint8_t {
  variable,  // the variable with the number a.offset
  add,
  subtract,
  multiply,
  divide,     // rounds down
  remainder,  // has the sign of b
  minimum,
  maximum,
  less,  // 1 or 0
  equal,
  select,  // a ? b : c; only the chosen one is evaluated
  lookup,  // entry a of the list with the number b.offset; a is known to be in range
  index,   // a, which must be in 0..b; c.offset is the number of the indexed thing's name
  range,   // b - a, the rows in a..b. a is an `index`, and b must be from a to c.
};

// A term refers only to earlier terms, and equal terms are stored once.
struct Term {
  Operator op = Operator::add;
  Expr a, b, c;

  friend auto operator<=>(const Term&, const Term&) = default;
};

struct Expressions {
  std::vector<Term> terms;
  std::vector<std::vector<Int>> lists;
  std::vector<std::string> names;      // of what is indexed
  std::vector<std::string> variables;  // their names
};

// One of the operators from `add` to `equal`. Overflow and division by zero are faults.
Int apply(Operator op, Int a, Int b);

// The square root of a number from 0 up, rounded down.
Int integer_root(Int number);

// Throws a fault without a place; the caller knows the statement.
Int evaluate(const Expressions& expressions, Expr expr, std::span<const Int> variables);

// The numbers of the variables that `expr` reads, without repeats.
std::vector<int> variables_of(const Expressions& expressions, Expr expr);

std::string to_text(const Expressions& expressions, Expr expr);

}  // namespace ringsim
