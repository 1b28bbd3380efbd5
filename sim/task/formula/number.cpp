#include "sim/task/formula/number.hpp"

#include <algorithm>

namespace ringsim {
namespace {

// How many factors of a product depend on the inputs, up to a limit.
int factors_of(const Graph& graph, Ref product) {
  constexpr int most_factors = 64;
  int factors = 0;
  for (std::vector<Ref> pending{product}; !pending.empty() && factors < most_factors;) {
    const Vertex& next = graph[pending.back()];
    pending.pop_back();
    if (!next.reads) continue;
    if (next.op != Op::multiply) ++factors;
    if (next.op == Op::multiply) pending.insert(pending.end(), {next.a, next.b});
  }
  return factors;
}

}  // namespace

Real Algebra::exact(Ref value, Whole whole) {
  return {.value = value, .scale = g_(Op::abs, value), .whole = whole};
}

Real Algebra::constant(Ref value) {
  Real result = exact(value);
  const std::optional<double> known = g_.constant(value);
  const bool fits = known && to_binary32(*known) == *known;
  result.roundings = fits ? Ref::zero : Ref::one;
  result.whole = fits && std::floor(*known) == *known ? Whole::always : Whole::never;
  return result;
}

// If rounding could turn the test, its scale is made so large that the bound allows an error of 1.
Real Algebra::of_test(const Test& test) {
  if (test.doubt == Ref::zero) return exact(test.value);
  const Ref step = g_(Op::multiply, test.doubt, g_.number(1 / unit_roundoff));
  return {.value = test.value,
          .scale = g_(Op::add, g_(Op::abs, test.value), step),
          .roundings = Ref::one,
          .whole = Whole::never};
}

// One addition of exact numbers is off by a share of its result, however much cancels.
Real Algebra::closed(Real a) {
  if (a.roundings == Ref::zero && a.additions == Ref::one) {
    a.scale = g_(Op::abs, a.value);
    a.terms = Ref::one;
  }
  a.roundings = g_(Op::add, a.roundings, a.additions);
  a.additions = Ref::zero;
  return a;
}

Ref Algebra::error(const Real& a) {
  const Real all = closed(a);
  const Ref share = g_(Op::multiply, all.roundings, g_.number(unit_roundoff));
  return g_(Op::multiply, share, all.scale);
}

// The argument's error reaches a function's result times the slope. This is the scale of that.
Ref Algebra::carried(const Real& a, Ref slope) {
  const Real all = closed(a);
  return all.roundings == Ref::zero ? Ref::zero : g_(Op::multiply, g_(Op::abs, slope), all.scale);
}

// The result of one more rounded operation.
Real Algebra::rounded(Ref value, Ref scale, const Real& a, const Real& b) {
  if (!g_[value].reads) return constant(value);
  const Ref before = g_(Op::add, closed(a).roundings, closed(b).roundings);
  return {.value = value,
          .scale = scale,
          .roundings = g_(Op::add, before, Ref::one),
          .terms = g_(Op::maximum, closed(a).terms, closed(b).terms),
          .whole = Whole::never,
          .divides = a.divides || b.divides,
          .sloped = a.sloped || b.sloped};
}

Real Algebra::add(const Real& a, const Real& b) {
  if (a.scale == Ref::zero || b.scale == Ref::zero) return a.scale == Ref::zero ? b : a;
  const bool subtracts = g_[b.value].op == Op::negate;
  const Ref value =
      subtracts ? g_(Op::subtract, a.value, g_[b.value].a) : g_(Op::add, a.value, b.value);
  if (!g_[value].reads && !g_[a.value].reads) return constant(value);
  return {value,
          g_(Op::add, a.scale, b.scale),
          g_(Op::maximum, a.roundings, b.roundings),
          g_(Op::add, g_(Op::add, a.additions, b.additions), Ref::one),
          g_(Op::add, a.terms, b.terms),
          std::min(a.whole, b.whole),
          a.divides || b.divides,
          a.sloped || b.sloped};
}

Real Algebra::negate(Real a) {
  a.value = g_(Op::negate, a.value);
  return a;
}

Real Algebra::multiply(const Real& a, const Real& b) {
  if (a.scale == Ref::one && a.value == Ref::one && a.roundings == Ref::zero) return b;
  if (b.scale == Ref::one && b.value == Ref::one && b.roundings == Ref::zero) return a;
  const Ref value = g_(Op::multiply, a.value, b.value);
  const Real x = closed(a);
  const Real y = closed(b);
  Real result = rounded(
      value, tight(x) && tight(y) ? g_(Op::abs, value) : g_(Op::multiply, x.scale, y.scale), x, y);
  if (g_[value].reads) result.whole = std::min(a.whole, b.whole);
  return result;
}

Real Algebra::with_more(Real a, Ref roundings) {
  a.roundings = g_(Op::add, a.roundings, roundings);
  a.whole = Whole::never;
  return a;
}

Real Algebra::reciprocal(const Real& a) {
  const Real divisor = closed(a);
  const Ref inverse = g_(Op::divide, Ref::one, a.value);
  // The kernel may take the reciprocal of a constant that it was given rounded.
  if (!g_[inverse].reads) {
    if (divisor.roundings == Ref::zero) return constant(inverse);
    return with_more(exact(inverse), g_(Op::add, divisor.roundings, Ref::one));
  }
  const Ref scale = tight(divisor)
                        ? g_(Op::abs, inverse)
                        : g_(Op::multiply, divisor.scale, g_(Op::multiply, inverse, inverse));
  Real result = rounded(inverse, scale, divisor, {});
  result.terms = Ref::one;
  result.divides = true;
  result.sloped = result.sloped || !tight(divisor);
  // It may also take one for each factor of a power, by `recip` or by `rsqrt`.
  return with_more(result, g_.number(3 * (factors_of(g_, a.value) - 1)));
}

// A node has no division: it takes the reciprocal, and multiplies.
Real Algebra::divide(const Real& a, const Real& b) {
  Real inverse = reciprocal(b);
  const Ref value = g_(Op::divide, a.value, b.value);
  // 1 / sqrt(x) is `rsqrt` alone, which rounds twice.
  if (a.value == Ref::one && g_[b.value].op == Op::sqrt && g_[value].reads) {
    inverse = with_more(inverse, g_.number(-2));
  }
  Real result = multiply(a, inverse);
  if (!g_[value].reads) {
    const Real known = constant(value);
    return known.roundings == Ref::zero ? known : with_more(known, inverse.roundings);
  }
  if (tight(result)) result.scale = g_(Op::abs, value);
  result.value = value;
  return result;
}

Real Algebra::abs(const Real& a) {
  Real result = closed(a);
  result.value = g_(Op::abs, a.value);
  return result;
}

// A root halves a relative error. Near 0 it turns an error e into sqrt(e) at most. A node has only
// `rsqrt`, which rounds twice; `mul` or `recip` then makes the root of that.
Real Algebra::sqrt(const Real& a) {
  Real x = closed(a);
  const Ref value = g_(Op::sqrt, a.value);
  const Ref floor = g_(Op::sqrt, g_(Op::multiply, x.scale, g_.number(unit_roundoff / 16)));
  const Ref scale = g_(Op::divide, x.scale, g_(Op::maximum, value, floor));
  const bool plain = tight(x);
  x.roundings = g_(Op::multiply, x.roundings, g_.number(0.5));
  x.sloped = x.sloped || !plain;
  const Real root =
      rounded(value, plain ? value : g_(Op::select, x.scale, scale, Ref::zero), x, {});
  return root.roundings == Ref::zero ? root : with_more(root, g_.number(2));
}

Real Algebra::function(Op op, const Real& a) {
  const Ref value = g_(op, a.value);
  Ref slope = Ref::one;
  if (op == Op::exp) slope = value;
  if (op == Op::log) slope = g_(Op::divide, Ref::one, a.value);
  const Ref size = op == Op::sin || op == Op::cos ? Ref::one : g_(Op::abs, value);
  Real result = rounded(value, g_(Op::add, size, carried(a, slope)), a, {});
  if (!g_[value].reads) return result;
  result.sloped = true;
  // A series for exp, sin or cos needs a small argument, and making it so rounds.
  const bool reduced = op == Op::exp || op == Op::sin || op == Op::cos;
  const Ref reduction =
      g_(Op::minimum, g_(Op::abs, a.value), g_.number(op == Op::exp ? 128 : 0x1p20));
  return with_more(result, g_(Op::add, g_.number(series_roundings),
                              reduced ? g_(Op::add, reduction, reduction) : Ref::zero));
}

Real Algebra::power(const Real& a, const Real& b) {
  const Ref value = g_(Op::power, a.value, b.value);
  const Ref by_base = g_(Op::multiply, b.value, g_(Op::divide, value, a.value));
  const Ref by_exponent = g_(Op::multiply, value, g_(Op::log, g_(Op::abs, a.value)));
  const Ref more = g_(Op::add, carried(a, by_base), carried(b, by_exponent));
  const Ref scale = g_(Op::add, g_(Op::abs, value), g_(Op::select, a.value, more, Ref::zero));
  Real result = rounded(value, scale, a, b);
  // A kernel may well form x^1.5 from a root, a reciprocal and products.
  if (g_[value].reads) {
    const Ref size = g_(Op::maximum, g_(Op::abs, b.value), Ref::one);
    result = with_more(result, g_(Op::multiply, size, g_.number(6)));
    result.sloped = true;
  }
  return result;
}

Real Algebra::atan2(const Real& y, const Real& x) {
  const Ref value = g_(Op::atan2, y.value, x.value);
  const Ref size = g_(Op::maximum, g_(Op::abs, x.value), g_(Op::abs, y.value));
  const Ref slope = g_(Op::divide, Ref::one, size);
  const Ref more = g_(Op::add, carried(x, slope), carried(y, slope));
  Real result = rounded(value, g_(Op::add, g_(Op::abs, value), more), x, y);
  result.sloped = g_[value].reads;
  return g_[value].reads ? with_more(result, g_.number(series_roundings)) : result;
}

Real Algebra::extreme(Op op, const Real& a, const Real& b) {
  const Real x = closed(a);
  const Real y = closed(b);
  const Ref value = g_(op, a.value, b.value);
  return {.value = value,
          .scale = tight(x) && tight(y) ? g_(Op::abs, value) : g_(Op::maximum, x.scale, y.scale),
          .roundings = g_(Op::maximum, x.roundings, y.roundings),
          .terms = g_(Op::maximum, x.terms, y.terms),
          .whole = std::min(a.whole, b.whole),
          .divides = a.divides || b.divides,
          .sloped = a.sloped || b.sloped};
}

// Where the test is in doubt, either branch is right.
Real Algebra::select(const Test& test, const Real& a, const Real& b) {
  const auto either = [&](Ref Real::* field) {
    return g_(Op::select, test.value, a.*field, b.*field);
  };
  const auto greater = [&](Ref Real::* field) { return g_(Op::maximum, a.*field, b.*field); };
  Real result{either(&Real::value),      either(&Real::scale), greater(&Real::roundings),
              greater(&Real::additions), either(&Real::terms), std::min(a.whole, b.whole),
              a.divides || b.divides,    a.sloped || b.sloped};
  if (tight(a) && tight(b)) result.scale = g_(Op::abs, result.value);
  if (test.doubt == Ref::zero) return result;
  const Ref gap = g_(Op::abs, g_(Op::subtract, a.value, b.value));
  const Ref wide =
      g_(Op::add, greater(&Real::scale), g_(Op::divide, gap, g_.number(unit_roundoff)));
  result.scale = g_(Op::select, test.doubt, wide, result.scale);
  result.roundings = g_(Op::maximum, result.roundings, Ref::one);
  result.whole = Whole::never;
  return result;
}

Real Algebra::total(Op op, Ref loop, const Real& body) {
  const auto added = [&](Ref each) { return g_.total(Op::add, loop, each); };
  const auto greatest = [&](Ref each) {
    return g_.constant(each) ? each : g_(Op::maximum, g_.total(Op::maximum, loop, each), Ref::zero);
  };
  if (body.scale == Ref::zero && op == Op::add) return body;
  Real result = op == Op::add ? body : closed(body);
  const bool plain = tight(result);
  result.value = g_.total(op, loop, body.value);
  if (!g_[result.value].reads) return constant(result.value);
  if (op == Op::add) {
    result.scale = added(body.scale);
    result.roundings = greatest(body.roundings);
    result.additions = added(g_(Op::add, body.additions, Ref::one));
    result.terms = added(body.terms);
    return result;
  }
  const bool multiplies = op == Op::multiply;
  result.scale = plain        ? g_(Op::abs, result.value)
                 : multiplies ? g_.total(op, loop, result.scale)
                              : greatest(result.scale);
  result.roundings =
      multiplies ? added(g_(Op::add, result.roundings, Ref::one)) : greatest(result.roundings);
  result.terms = greatest(result.terms);
  return result;
}

Test Algebra::compare(Op op, const Real& a, const Real& b) {
  const Ref value = g_(op, a.value, b.value);
  const Ref reach = g_(Op::add, error(a), error(b));
  if (reach == Ref::zero || !g_[value].reads) return {value};
  return {value, g_(Op::less, g_(Op::abs, g_(Op::subtract, a.value, b.value)), reach)};
}

Test Algebra::floor(const Real& a) {
  const Ref value = g_(Op::floor, a.value);
  const Ref reach = error(a);
  if (reach == Ref::zero || !g_[value].reads) return {value};
  return {value, g_(Op::less, g_(Op::floor, g_(Op::subtract, a.value, reach)),
                    g_(Op::floor, g_(Op::add, a.value, reach)))};
}

// A kernel may reach a constant such as a root of unity by several turns, and each turn mixes the
// errors of the two parts. So each part of such a constant has the scale of the whole.
Number Algebra::of_parts(Real re, Real im, bool complex) {
  const bool is_constant = !g_[re.value].reads && !g_[im.value].reads;
  if (complex && is_constant && std::min(re.whole, im.whole) == Whole::never &&
      im.value != Ref::zero) {
    re.scale = im.scale = g_(Op::add, g_(Op::abs, re.value), g_(Op::abs, im.value));
    re.roundings = im.roundings = Ref::one;
    re.whole = im.whole = Whole::never;
  }
  return {re, im, complex};
}

Number Algebra::add(const Number& a, const Number& b) {
  return of_parts(add(a.re, b.re), add(a.im, b.im), a.complex || b.complex);
}

Number Algebra::negate(const Number& a) { return {negate(a.re), negate(a.im), a.complex}; }

Number Algebra::multiply(const Number& a, const Number& b) {
  return of_parts(add(multiply(a.re, b.re), negate(multiply(a.im, b.im))),
                  add(multiply(a.re, b.im), multiply(a.im, b.re)), a.complex || b.complex);
}

Number Algebra::divide(const Number& a, const Number& b) {
  if (!b.complex) return of_parts(divide(a.re, b.re), divide(a.im, b.re), a.complex);
  const Number conjugate{b.re, negate(b.im), true};
  return divide(multiply(a, conjugate), Number{multiply(b, conjugate).re});
}

Number Algebra::exp(const Number& a) {
  const Number size{function(Op::exp, a.re)};
  if (!a.complex) return size;
  return multiply(size, of_parts(function(Op::cos, a.im), function(Op::sin, a.im), true));
}

Real Algebra::abs(const Number& a) {
  return a.complex ? sqrt(add(multiply(a.re, a.re), multiply(a.im, a.im))) : abs(a.re);
}

}  // namespace ringsim
