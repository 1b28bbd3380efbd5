// The arithmetic of formulas. Beside its value, each number has formulas for how far a kernel that
// works in binary32 may be from that value. docs/problems.md states the rules.
#pragma once

#include "sim/task/formula/graph.hpp"

namespace ringsim {

constexpr double unit_roundoff = 0x1p-24;

// When a number is sure to be an integer.
enum class Whole : std::uint8_t { never, with_integer_inputs, always };

// With n = roundings + additions, a kernel's result is within about n * unit_roundoff * scale.
struct Real {
  Ref value = Ref::zero;
  Ref scale = Ref::zero;      // at least |value|; for a sum, that of its terms added up
  Ref roundings = Ref::zero;  // the most that one term has passed through
  Ref additions = Ref::zero;  // that join the terms, in whatever order
  Ref terms = Ref::one;
  Whole whole = Whole::always;
  bool divides = false;  // a rounded number is a divisor on the way
  bool sloped = false;   // a slope has widened the scale, which is then more than that of the terms
};

struct Number {
  Real re;
  Real im{};  // zero unless `complex`
  bool complex = false;
};

// A test that is 1 or 0, and whether rounding could turn it.
struct Test {
  Ref value = Ref::zero;
  Ref doubt = Ref::zero;
};

class Algebra {
 public:
  // A node has no exp, log, sin, cos or atan2. A short series for one rounds about so many times.
  static constexpr double series_roundings = 16;

  explicit Algebra(Graph& graph) : g_(graph) {}

  // A number that the kernel is given as it is: an input or an integer.
  Real exact(Ref value, Whole whole = Whole::always);
  // One that the host works out without the inputs. The kernel gets it rounded.
  Real constant(Ref value);
  Real of_test(const Test& test);

  Real add(const Real& a, const Real& b);
  Real negate(Real a);
  Real multiply(const Real& a, const Real& b);
  Real divide(const Real& a, const Real& b);
  Real abs(const Real& a);
  Real sqrt(const Real& a);
  // Op::exp, log, sin or cos.
  Real function(Op op, const Real& a);
  Real power(const Real& a, const Real& b);
  Real atan2(const Real& y, const Real& x);
  // Op::minimum or maximum.
  Real extreme(Op op, const Real& a, const Real& b);
  Real select(const Test& test, const Real& a, const Real& b);
  // Op::add, multiply, minimum or maximum, over the passes of a loop.
  Real total(Op op, Ref loop, const Real& body);

  // Op::less or equal.
  Test compare(Op op, const Real& a, const Real& b);
  Test floor(const Real& a);

  Number add(const Number& a, const Number& b);
  Number negate(const Number& a);
  Number multiply(const Number& a, const Number& b);
  Number divide(const Number& a, const Number& b);
  Number exp(const Number& a);
  Real abs(const Number& a);

  // The same number with its additions counted among the roundings.
  Real closed(Real a);

 private:
  // Whether the scale is just the value's magnitude, since nothing has cancelled.
  [[nodiscard]] bool tight(const Real& a) { return a.scale == g_(Op::abs, a.value); }
  Ref error(const Real& a);
  Ref carried(const Real& a, Ref slope);
  Real rounded(Ref value, Ref scale, const Real& a, const Real& b);
  Real with_more(Real a, Ref roundings);
  Real reciprocal(const Real& a);
  Number of_parts(Real re, Real im, bool complex);

  Graph& g_;
};

}  // namespace ringsim
