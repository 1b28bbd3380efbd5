// Operators and conditions. Two integers give an integer, as in a kernel.
#include "isa/program/expression.hpp"
#include "sim/task/formula/formula_builder.hpp"

namespace ringsim::formula {
namespace {

template <class Kind>
bool both_are(const Placed& left, const Placed& right) {
  return std::holds_alternative<Kind>(left.value) && std::holds_alternative<Kind>(right.value);
}

Operator controller_operator(Op op) {
  switch (op) {
    case Op::add: return Operator::add;
    case Op::subtract: return Operator::subtract;
    case Op::multiply: return Operator::multiply;
    case Op::quotient: return Operator::divide;
    case Op::remainder: return Operator::remainder;
    case Op::minimum: return Operator::minimum;
    case Op::maximum: return Operator::maximum;
    case Op::less: return Operator::less;
    default: return Operator::equal;
  }
}

}  // namespace

Integer FormulaBuilder::of_integers(Op op, const Integer& a, const Integer& b) {
  Integer result =
      a.known && b.known
          ? integer(apply(controller_operator(op), *a.known, *b.known))
          : Integer{graph_(op, a.ref, b.ref), {}, graph_(Op::maximum, a.doubt, b.doubt)};
  if (b.known == 0 && (op == Op::quotient || op == Op::remainder)) {
    throw input_error("division by zero");
  }
  if (op == Op::quotient) {
    result.rounded_down = result.known ? result.known == 0 && a.known != 0 : b.known != 1;
  } else if (op == Op::multiply || op == Op::add || op == Op::subtract) {
    result.rounded_down = a.rounded_down || b.rounded_down;
  }
  return result;
}

Integer FormulaBuilder::of_test(const Test& test) {
  const std::optional<double> known = graph_.constant(test.value);
  if (!known) return {test.value, {}, test.doubt};
  if (!(std::abs(*known) < 0x1p63)) throw input_error("{} is no integer of 64 bits", *known);
  return integer(static_cast<Int>(*known));
}

Test FormulaBuilder::as_test(const Placed& placed) {
  if (!std::holds_alternative<Integer>(placed.value)) mismatch(placed, "a condition");
  const Integer test = as_integer(placed);
  const Interval range = graph_[test.ref].range;
  if (range.low >= 0 && range.high <= 1) return {test.ref, test.doubt};
  return {graph_(Op::equal, graph_(Op::equal, test.ref, Ref::zero), Ref::zero), test.doubt};
}

Integer FormulaBuilder::compared(std::string_view op, const Placed& left, const Placed& right) {
  if (op == ">") return compared("<", right, left);
  if (op == "!=" || op == "<=" || op == ">=") {
    const Integer opposite = compared(op == "!=" ? "==" : op == "<=" ? ">" : "<", left, right);
    return of_integers(Op::equal, opposite, integer(0));
  }
  const Op test = op == "<" ? Op::less : Op::equal;
  if (both_are<std::string>(left, right) && test == Op::equal) {
    return integer(std::get<std::string>(left.value) == std::get<std::string>(right.value) ? 1 : 0);
  }
  if (both_are<Integer>(left, right)) return of_integers(test, as_integer(left), as_integer(right));
  const Real a = as_real(left);
  return of_test(algebra_.compare(test, a, as_real(right)));
}

// It has the sign of the divisor, as that of integers has.
Value FormulaBuilder::remainder_of(const Placed& left, const Placed& right) {
  const Real a = as_real(left);
  const Real b = as_real(right);
  if (graph_.constant(a.value) && graph_.constant(b.value)) {
    return decimal(apply(*find_decimal_function("%", 2), as_constant(left), as_constant(right)));
  }
  const Real times = algebra_.of_test(algebra_.floor(algebra_.divide(a, b)));
  return Decimal{{algebra_.add(a, algebra_.negate(algebra_.multiply(b, times)))}};
}

// A whole exponent makes products, as a kernel would.
Value FormulaBuilder::raised(const Placed& base, const Placed& exponent) {
  constexpr Int most_factors = 64;
  const auto* whole = std::get_if<Integer>(&exponent.value);
  const auto* integer_base = std::get_if<Integer>(&base.value);
  const auto* decimal_base = std::get_if<Decimal>(&base.value);
  const bool known = integer_base != nullptr
                         ? integer_base->known.has_value()
                         : decimal_base != nullptr && !decimal_base->number.complex &&
                               graph_.constant(decimal_base->number.re.value);
  if (known && integer_base != nullptr && whole != nullptr && whole->known >= 0) {
    Integer power = integer(integer_power(*integer_base->known, *whole->known));
    power.rounded_down = integer_base->rounded_down;
    return power;
  }
  if (!known && whole != nullptr && whole->known && -most_factors <= *whole->known &&
      *whole->known <= most_factors) {
    Placed result{integer(1), base.position};
    for (Int i = 0; i < std::abs(*whole->known); ++i) result.value = combined("*", result, base);
    return *whole->known < 0 ? combined("/", {decimal(1), base.position}, result) : result.value;
  }
  if (both_are<Integer>(base, exponent) && graph_[whole->ref].range.low >= 0) {
    return of_test({graph_(Op::power, as_integer(base).ref, whole->ref)});
  }
  const Number number = as_number(base);
  if (!number.complex) return Decimal{{algebra_.power(number.re, as_real(exponent))}};
  const Real size = algebra_.abs(number);
  const Number times = as_number(exponent);
  const Number logarithm{algebra_.function(Op::log, size), algebra_.atan2(number.im, number.re),
                         true};
  const Number power = algebra_.exp(algebra_.multiply(logarithm, times));
  // 0 has no logarithm.
  const Test is_zero{graph_(Op::equal, size.value, Ref::zero)};
  const Real of_zero = algebra_.exact(graph_(Op::power, Ref::zero, times.re.value));
  return Decimal{{algebra_.select(is_zero, of_zero, power.re),
                  algebra_.select(is_zero, Real(), power.im), true}};
}

Value FormulaBuilder::combined(std::string_view op, const Placed& left, const Placed& right) {
  if (op == "^") return raised(left, right);
  const std::size_t place = std::string_view("+-*/%").find(op);
  if (place == std::string_view::npos) return compared(op, left, right);
  if (op == "+" && std::holds_alternative<List>(left.value)) {
    std::vector<Placed> entries = entries_of(left);
    for (Placed& entry : entries_of(right)) entries.push_back(std::move(entry));
    return list_of(entries);
  }
  if (both_are<Integer>(left, right)) {
    constexpr std::array ops{Op::add, Op::subtract, Op::multiply, Op::quotient, Op::remainder};
    const Integer a = as_integer(left);
    return of_integers(ops[place], a, as_integer(right));
  }
  if (op == "%") return remainder_of(left, right);
  const Number a = as_number(left);
  const Number b = as_number(right);
  if (op == "/") return Decimal{algebra_.divide(a, b)};
  if (op != "*") return Decimal{algebra_.add(a, op == "+" ? b : algebra_.negate(b))};

  Decimal product{algebra_.multiply(a, b)};
  if (!both_are<Decimal>(left, right)) return product;
  const auto& first = std::get<Decimal>(left.value);
  const auto& second = std::get<Decimal>(right.value);
  if (first.factors.size() == 1 && second.factors.size() == 1) {
    product.factors = {first.factors[0], second.factors[0]};
  }
  return product;
}

Value FormulaBuilder::negated(const Syntax& syntax, const Context& context) {
  const Placed operand = of(syntax.parts[0], context);
  if (syntax.text == "not") return of_integers(Op::equal, of_test(as_test(operand)), integer(0));
  return combined("-", {integer(0), syntax.position}, operand);
}

// The right side counts only where the left leaves the answer open.
Value FormulaBuilder::logical(const Syntax& syntax, const Context& context) {
  const bool either = syntax.text == "or";
  const Test left = as_test(of(syntax.parts[0], context));
  const Ref open = either ? graph_(Op::equal, left.value, Ref::zero) : left.value;
  if (open == Ref::zero) return of_test(left);
  Context inner = context;
  inner.guard = graph_(Op::multiply, context.guard, open);
  const Test right = as_test(of(syntax.parts[1], inner));
  return of_test({graph_(either ? Op::maximum : Op::multiply, left.value, right.value),
                  graph_(Op::maximum, left.doubt, right.doubt)});
}

Value FormulaBuilder::chosen(const Syntax& syntax, const Context& context) {
  const Test test = as_test(of(syntax.parts[0], context));
  if (graph_.constant(test.value)) {
    return of(syntax.parts[test.value != Ref::zero ? 1 : 2], context).value;
  }
  const auto branch = [&](std::size_t part, Ref taken) {
    return of(syntax.parts[part],
              {context.scope, context.counters, graph_(Op::multiply, context.guard, taken)});
  };
  const Placed then = branch(1, test.value);
  const Placed otherwise = branch(2, graph_(Op::equal, test.value, Ref::zero));
  if (both_are<Integer>(then, otherwise) && test.doubt == Ref::zero) {
    const Integer a = as_integer(then);
    const Integer b = as_integer(otherwise);
    return Integer{graph_(Op::select, test.value, a.ref, b.ref),
                   {},
                   graph_(Op::maximum, a.doubt, b.doubt),
                   a.rounded_down || b.rounded_down};
  }
  const Number a = as_number(then);
  const Number b = as_number(otherwise);
  return Decimal{{algebra_.select(test, a.re, b.re),
                  a.complex || b.complex ? algebra_.select(test, a.im, b.im) : Real(),
                  a.complex || b.complex}};
}

}  // namespace ringsim::formula
