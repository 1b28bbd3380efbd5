#include "isa/assembler/expression_builder.hpp"

#include <utility>

namespace ringsim {

Expr ExpressionBuilder::term(const Term& term) {
  const auto [entry, added] = known_.try_emplace(term, static_cast<int>(sizes_.size()));
  if (added) {
    expressions_.terms.push_back(term);
    sizes_.push_back(1 + size(term.a) + size(term.b) + size(term.c));
  }
  return {0, entry->second};
}

Expr ExpressionBuilder::variable(const std::string& name) {
  expressions_.variables.push_back(name);
  return term({Operator::variable, {std::ssize(expressions_.variables) - 1}, {}, {}});
}

Expr ExpressionBuilder::variable(const std::string& name, Expr value) {
  const Expr result = variable(name);
  definitions_[result.term] = value;
  return result;
}

int ExpressionBuilder::name(const std::string& text) {
  const auto [entry, added] = names_.try_emplace(text, static_cast<int>(names_.size()));
  if (added) expressions_.names.push_back(text);
  return entry->second;
}

Expr ExpressionBuilder::binary(Operator op, Expr a, Expr b) {
  try {
    return simplified(op, a, b);
  } catch (const Error&) {
    return term({op, a, b, {}});
  }
}

// Moves constants outwards, so that (i + 1) * n - i * n is known to be n.
Expr ExpressionBuilder::simplified(Operator op, Expr a, Expr b) {
  if (a.constant() && b.constant()) return {apply(op, a.offset, b.offset)};
  if (a.constant() && (op == Operator::add || op == Operator::multiply)) std::swap(a, b);
  const Expr bare_a{0, a.term};
  if (op == Operator::add || op == Operator::subtract) {
    const Int offset = apply(op, a.offset, b.offset);
    if (b.constant()) return {offset, a.term};
    if (op == Operator::subtract && a.term == b.term) return {offset};
    return {offset, term({op, bare_a, {0, b.term}, {}}).term};
  }
  if (b == Expr{1} && (op == Operator::multiply || op == Operator::divide)) return a;
  if (b == Expr{1} && op == Operator::remainder) return {};
  if (op == Operator::multiply && b.constant()) {
    return {apply(op, a.offset, b.offset), term({op, bare_a, b, {}}).term};
  }
  return term({op, a, b, {}});
}

Expr ExpressionBuilder::select(Expr condition, Expr then, Expr otherwise) {
  return term({Operator::select, condition, then, otherwise});
}

Expr ExpressionBuilder::index(Expr position, Expr extent, int name) {
  const bool known = position.constant() && extent.constant();
  if (known && position.offset >= 0 && position.offset < extent.offset) return position;
  return term({Operator::index, position, extent, {name}});
}

Expr ExpressionBuilder::range(Expr from, Expr to, Expr extent, int name) {
  const Expr start = term({Operator::index, from, binary(Operator::add, extent, {1}), {name}});
  return term({Operator::range, start, to, extent});
}

Expr ExpressionBuilder::lookup(const List& list, Expr position) {
  const auto [seen, is_new] = seen_lists_.try_emplace(list);
  if (is_new) {
    auto& lists = expressions_.lists;
    const auto [same, added] = distinct_lists_.try_emplace(list, static_cast<int>(lists.size()));
    if (added) lists.push_back(*list);
    seen->second = same->second;
  }
  return term({Operator::lookup, position, {seen->second}, {}});
}

// Takes the terms apart from the last to the first, so that each comes up once with its whole
// factor.
std::optional<Int> ExpressionBuilder::cancelled(Expr expr, Int& steps) const {
  using enum Operator;
  Int constant = 0;
  std::map<int, Int> pending;  // factors, by term
  std::map<Term, Int> rest;    // and of the terms that are no sums
  const auto take = [&](Expr part, Int factor) {
    constant = apply(add, constant, apply(multiply, part.offset, factor));
    if (!part.constant()) pending[part.term] = apply(add, pending[part.term], factor);
  };
  for (take(expr, 1); !pending.empty(); ++steps) {
    const auto [number, factor] = *pending.rbegin();
    pending.erase(number);
    Term part = expressions_.terms[number];
    if (factor == 0) continue;
    if (const auto known = definitions_.find(number); known != definitions_.end()) {
      take(known->second, factor);
    } else if (part.op == add || part.op == subtract) {
      take(part.a, factor);
      take(part.b, part.op == add ? factor : apply(subtract, 0, factor));
    } else if (part.op == multiply && part.b.constant()) {
      take(part.a, apply(multiply, factor, part.b.offset));
    } else {
      const bool commutes = part.op == multiply || part.op == minimum || part.op == maximum;
      if (commutes && part.b < part.a) std::swap(part.a, part.b);
      // The name that a list is indexed by changes no entry.
      if (part.op == lookup && expressions_.terms[part.a.term].op == index) {
        part.a = expressions_.terms[part.a.term].a;
      }
      rest[part] = apply(add, rest[part], factor);
      if (rest[part] == 0) rest.erase(part);
    }
  }
  return rest.empty() ? std::optional(constant) : std::nullopt;
}

}  // namespace ringsim
