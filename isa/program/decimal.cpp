#include "isa/program/decimal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace ringsim {
namespace {

// With the sign of b, as for integers.
double floored_remainder(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

constexpr auto decimal_operators = std::to_array<DecimalFunction>({
    {"+", 2, [](double a, double b) { return a + b; }},
    {"-", 2, [](double a, double b) { return a - b; }},
    {"*", 2, [](double a, double b) { return a * b; }},
    {"/", 2, [](double a, double b) { return a / b; }},
    {"%", 2, floored_remainder},
    {"-", 1, [](double a, double) { return -a; }},
});

}  // namespace

const DecimalFunction* find_decimal_function(std::string_view name, std::size_t arguments) {
  for (const DecimalFunction& function : decimal_operators) {
    if (function.name == name && function.arguments == arguments) return &function;
  }
  return nullptr;
}

double apply(const DecimalFunction& function, double a, double b) {
  const double result = function.value(a, b);
  if (std::isfinite(result) || (std::isinf(result) && (std::isinf(a) || std::isinf(b)))) {
    return result;
  }
  const std::string_view name = function.name;
  if (function.arguments == 1) throw fault("{}({}) has no finite value", name, a);
  if (name.size() > 1) throw fault("{}({}, {}) has no finite value", name, a, b);
  throw fault("{} {} {} has no finite value", a, name, b);
}

float to_word(double number) {
  if (std::isfinite(number) && std::abs(number) > std::numeric_limits<float>::max()) {
    throw fault("{} is too large for binary32", number);
  }
  return static_cast<float>(number);
}

double evaluate(const Expressions& expressions, const DecimalTerm& term,
                std::span<const Int> variables) {
  const auto whole = [&] { return evaluate(expressions, term.expr, variables); };
  const auto part = [&](const DecimalExpr& expr) {
    return expr ? evaluate(expressions, *expr, variables) : 0;
  };
  switch (term.kind) {
    case DecimalTerm::Kind::number: return term.number;
    case DecimalTerm::Kind::integer: return static_cast<double>(whole());
    case DecimalTerm::Kind::entry: return (*term.list)[whole()];
    case DecimalTerm::Kind::select: return part(whole() != 0 ? term.a : term.b);
    case DecimalTerm::Kind::call: break;
  }
  const double a = part(term.a);
  return apply(*term.function, a, part(term.b));
}

}  // namespace ringsim
