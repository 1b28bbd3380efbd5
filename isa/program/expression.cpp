#include "isa/program/expression.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace ringsim {
namespace {

std::string_view symbol(Operator op) {
  switch (op) {
    case Operator::add: return "+";
    case Operator::subtract: return "-";
    case Operator::multiply: return "*";
    case Operator::divide: return "/";
    case Operator::remainder: return "%";
    case Operator::minimum: return "min";
    case Operator::maximum: return "max";
    case Operator::less: return "<";
    default: return "==";
  }
}

Int divide(Operator op, Int a, Int b) {
  if (b == 0) throw fault("division by zero in {} {} 0", a, symbol(op));
  if (b == -1 && a == std::numeric_limits<Int>::min()) {
    if (op == Operator::remainder) return 0;
    throw fault("integer overflow: {} / -1 does not fit in 64 bits", a);
  }
  const Int rest = a % b;
  const bool rounded_up = rest != 0 && (rest < 0) != (b < 0);
  if (op == Operator::divide) return (a / b) - (rounded_up ? 1 : 0);
  return rounded_up ? rest + b : rest;
}

Int rows_in_range(const Expressions& expressions, const Term& range, Int from, Int to, Int extent) {
  if (from <= to && to <= extent) return to - from;
  const std::string& name = expressions.names[expressions.terms[range.a.term].c.offset];
  if (to < from) throw fault("the range {}..{} of '{}' ends before it starts", from, to, name);
  throw fault("the range {}..{} does not fit in the {} of '{}'", from, to, extent, name);
}

Int term_value(const Expressions& expressions, const Term& term, std::span<const Int> variables) {
  if (term.op == Operator::variable) return variables[term.a.offset];
  const Int a = evaluate(expressions, term.a, variables);
  if (term.op == Operator::select)
    return evaluate(expressions, a != 0 ? term.b : term.c, variables);
  const Int b = evaluate(expressions, term.b, variables);
  if (term.op == Operator::lookup) return expressions.lists[b][a];
  if (term.op == Operator::range) {
    return rows_in_range(expressions, term, a, b, evaluate(expressions, term.c, variables));
  }
  if (term.op != Operator::index) return apply(term.op, a, b);
  if (a < 0 || a >= b) {
    const std::string& name = expressions.names[term.c.offset];
    if (b <= 0) throw fault("index {} is out of range: '{}' has no room for it", a, name);
    throw fault("index {} is out of range for '{}': it must be from 0 to {}", a, name, b - 1);
  }
  return a;
}

// As to_text, in brackets unless it is a single name, number or call.
std::string operand_text(const Expressions& expressions, Expr expr) {
  const std::string text = to_text(expressions, expr);
  return text.find(' ') == std::string::npos ? text : "(" + text + ")";
}

std::string term_text(const Expressions& expressions, const Term& term) {
  const auto plain = [&](Expr expr) { return to_text(expressions, expr); };
  const auto tight = [&](Expr expr) { return operand_text(expressions, expr); };
  switch (term.op) {
    case Operator::variable: return expressions.variables[term.a.offset];
    case Operator::index: return tight(term.a);
    case Operator::range: return fmt::format("len({}..{})", plain(term.a), plain(term.b));
    case Operator::lookup: return fmt::format("list{}[{}]", term.b.offset, plain(term.a));
    case Operator::select:
      return fmt::format("({} ? {} : {})", plain(term.a), plain(term.b), plain(term.c));
    case Operator::minimum:
    case Operator::maximum:
      return fmt::format("{}({}, {})", symbol(term.op), plain(term.a), plain(term.b));
    case Operator::less:
    case Operator::equal:
      return fmt::format("({} {} {})", plain(term.a), symbol(term.op), plain(term.b));
    case Operator::add: return fmt::format("{} + {}", plain(term.a), plain(term.b));
    default: return fmt::format("{} {} {}", tight(term.a), symbol(term.op), tight(term.b));
  }
}

}  // namespace

Int apply(Operator op, Int a, Int b) {
  Int result = 0;
  bool overflow = false;
  switch (op) {
    case Operator::add: overflow = __builtin_add_overflow(a, b, &result); break;
    case Operator::subtract: overflow = __builtin_sub_overflow(a, b, &result); break;
    case Operator::multiply: overflow = __builtin_mul_overflow(a, b, &result); break;
    case Operator::divide:
    case Operator::remainder: return divide(op, a, b);
    case Operator::minimum: return std::min(a, b);
    case Operator::maximum: return std::max(a, b);
    case Operator::less: return a < b ? 1 : 0;
    default: return a == b ? 1 : 0;
  }
  if (overflow) throw fault("integer overflow: {} {} {} does not fit in 64 bits", a, symbol(op), b);
  return result;
}

Int integer_root(Int number) {
  auto root = static_cast<Int>(std::sqrt(static_cast<double>(number)));
  while (root > 0 && root > number / root) --root;
  while (root + 1 <= number / (root + 1)) ++root;
  return root;
}

Int evaluate(const Expressions& expressions, Expr expr, std::span<const Int> variables) {
  if (expr.constant()) return expr.offset;
  const Int value = term_value(expressions, expressions.terms[expr.term], variables);
  return expr.offset == 0 ? value : apply(Operator::add, value, expr.offset);
}

std::vector<int> variables_of(const Expressions& expressions, Expr expr) {
  std::vector<int> found;
  std::set<int> seen;
  std::vector<Expr> pending{expr};
  while (!pending.empty()) {
    const Expr next = pending.back();
    pending.pop_back();
    if (next.constant() || !seen.insert(next.term).second) continue;
    const Term& term = expressions.terms[next.term];
    if (term.op == Operator::variable) found.push_back(static_cast<int>(term.a.offset));
    pending.insert(pending.end(), {term.a, term.b, term.c});
  }
  return found;
}

std::string to_text(const Expressions& expressions, Expr expr) {
  std::string offset = std::to_string(expr.offset);
  if (expr.constant()) return offset;
  std::string text = term_text(expressions, expressions.terms[expr.term]);
  if (expr.offset == 0) return text;
  return expr.offset > 0 ? text + " + " + offset : text + " - " + offset.substr(1);
}

}  // namespace ringsim
