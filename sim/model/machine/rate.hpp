// Cycles for each word or element, kept exactly to nine decimals.
#pragma once

#include <cmath>

#include "isa/program/expression.hpp"

namespace ringsim {

struct Rate {
  static constexpr Int billion = 1'000'000'000;

  Int whole = 1;
  Int billionths = 0;

  static Rate nearest(double cycles) {
    const Int all = std::llround(cycles * billion);
    return {all / billion, all % billion};
  }
  [[nodiscard]] Int in_billionths() const { return (whole * billion) + billionths; }
  [[nodiscard]] double value() const { return static_cast<double>(in_billionths()) / billion; }

  // The cycles of a whole instruction, rounded up. Throws a fault if they overflow.
  [[nodiscard]] Int cycles(Int count) const {
    return apply(Operator::add, apply(Operator::multiply, count, whole), rest(count, billion - 1));
  }
  // For one of its elements, counted from 0: the cycle in which its turn begins, and the first
  // cycle after its turn.
  [[nodiscard]] Int start_of(Int element) const { return (element * whole) + rest(element, 0); }
  [[nodiscard]] Int end_of(Int element) const {
    return ((element + 1) * whole) + rest(element + 1, billion - 1);
  }

  friend bool operator==(const Rate&, const Rate&) = default;

 private:
  // What the decimals add, in parts that cannot overflow.
  [[nodiscard]] Int rest(Int count, Int rounding) const {
    if (billionths == 0) return 0;
    return (count / billion * billionths) + (((count % billion * billionths) + rounding) / billion);
  }
};

}  // namespace ringsim
