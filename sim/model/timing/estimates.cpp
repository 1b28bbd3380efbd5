#include "sim/model/timing/estimates.hpp"

#include <algorithm>
#include <cmath>

namespace ringsim {
namespace {

constexpr Estimate anything{-unbounded, unbounded, std::numeric_limits<int>::max(), uneven};

bool is_exact(double figure) { return std::abs(figure) < 0x1p52; }

// For an operation whose extremes lie where those of its operands do.
template <class Operation>
Estimate at_corners(const Estimate& a, const Estimate& b, int counter, Operation operation) {
  const auto [least, greatest] =
      std::minmax({operation(a.least, b.least), operation(a.least, b.greatest),
                   operation(a.greatest, b.least), operation(a.greatest, b.greatest)});
  return {least, greatest, counter, uneven};
}

}  // namespace

bool Estimate::bounded() const { return is_exact(least) && is_exact(greatest); }

Estimate Estimate::exact() const {
  return {bounded() ? least : -unbounded, bounded() ? greatest : unbounded, counter,
          is_exact(slope) ? slope : uneven};
}

Estimates::Estimates(const Program& program)
    : expressions_(program.expressions),
      definitions_(expressions_.variables.size()),
      terms_(expressions_.terms.size(), anything) {
  for (const Statement& statement : program.statements) {
    if (statement.variable >= 0) definitions_[statement.variable] = &statement;
  }
  for (const std::vector<Int>& list : expressions_.lists) {
    Estimate& entry = lists_.emplace_back();
    if (list.empty()) continue;
    const auto [least, greatest] = std::minmax_element(list.begin(), list.end());
    entry = {static_cast<double>(*least), static_cast<double>(*greatest)};
  }
  int number = 0;
  for (const Term& term : expressions_.terms) terms_[number++] = of(term).exact();
}

Estimate Estimates::of(Expr expr) const {
  const auto offset = static_cast<double>(expr.offset);
  const Estimate term = expr.constant() ? Estimate{0, 0} : terms_[expr.term];
  if (!is_exact(offset)) return {-unbounded, unbounded, term.counter, term.slope};
  return Estimate{term.least + offset, term.greatest + offset, term.counter, term.slope}.exact();
}

bool Estimates::may_fault(Expr expr) const {
  if (expr.constant()) return false;
  if (!of(expr).bounded()) return true;
  const Term& term = expressions_.terms[expr.term];
  const Estimate a = of(term.a);
  return term.op == Operator::index && (a.least < 0 || a.greatest >= of(term.b).least);
}

Estimate Estimates::of_variable(int variable) const {
  const Statement* definition = definitions_[variable];
  if (definition == nullptr) return anything;
  if (definition->kind == Statement::Kind::let) return of(definition->value);
  return {of(definition->value).least, of(definition->limit).greatest - 1, variable, 1};
}

// An operation that may divide by zero, or that is not named here, is unbounded.
Estimate Estimates::of(const Term& term) const {
  if (term.op == Operator::variable) return of_variable(static_cast<int>(term.a.offset));
  const Estimate a = of(term.a);
  const Estimate b = of(term.b);
  const Estimate c = of(term.c);
  const int counter = std::max({a.counter, b.counter, c.counter});
  const double a_slope = a.slope_in(counter);
  const double b_slope = b.slope_in(counter);
  const bool bounded = a.bounded() && b.bounded();
  switch (term.op) {
    case Operator::add:
      return {a.least + b.least, a.greatest + b.greatest, counter, a_slope + b_slope};
    case Operator::subtract:
      return {a.least - b.greatest, a.greatest - b.least, counter, a_slope - b_slope};
    case Operator::multiply:
      if (term.b.constant() && b.least > 0) {
        return {a.least * b.least, a.greatest * b.least, counter, a_slope * b.least};
      }
      if (!bounded) break;
      return at_corners(a, b, counter, [](double x, double y) { return x * y; });
    case Operator::divide:
      if (!bounded || std::min(b.least, b.greatest) <= 0) break;
      return at_corners(a, b, counter, [](double x, double y) { return std::floor(x / y); });
    case Operator::remainder:
      if (b.least <= 0) break;
      if (a.least >= 0 && a.greatest < b.least) return a;
      return {0, b.greatest - 1, counter, uneven};
    case Operator::minimum:
      return at_corners(a, b, counter, [](double x, double y) { return std::min(x, y); });
    case Operator::maximum:
      return at_corners(a, b, counter, [](double x, double y) { return std::max(x, y); });
    case Operator::less:
    case Operator::equal: return {0, 1, counter, uneven};
    case Operator::select:
      return {std::min(b.least, c.least), std::max(b.greatest, c.greatest), counter, uneven};
    case Operator::lookup:
      return {lists_[term.b.offset].least, lists_[term.b.offset].greatest, counter, uneven};
    case Operator::index:
      return {std::max(a.least, 0.0), std::min(a.greatest, b.greatest - 1), counter, a_slope};
    default: break;
  }
  return {-unbounded, unbounded, counter, uneven};
}

}  // namespace ringsim
