// Builds controller expressions, and works out at once whatever is constant.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "isa/program/expression.hpp"

namespace ringsim {

using List = std::shared_ptr<const std::vector<Int>>;

// A constant operation that fails, such as 1 / 0, stays a term: it is a fault only if it runs.
class ExpressionBuilder {
 public:
  explicit ExpressionBuilder(Expressions& expressions) : expressions_(expressions) {}

  Expr variable(const std::string& name);
  // A variable that always equals `value`.
  Expr variable(const std::string& name, Expr value);
  Expr binary(Operator op, Expr a, Expr b);
  Expr select(Expr condition, Expr then, Expr otherwise);
  Expr index(Expr position, Expr extent, int name);
  // The number of rows in from..to, which must lie within the extent.
  Expr range(Expr from, Expr to, Expr extent, int name);
  Expr lookup(const List& list, Expr position);
  int name(const std::string& text);

  // The value of a sum whose changing parts cancel, as in (i + j) * 4 - j * 4 - i * 4. It adds the
  // terms that it visits to `steps`.
  [[nodiscard]] std::optional<Int> cancelled(Expr expr, Int& steps) const;

  // The number of terms that one evaluation may visit.
  [[nodiscard]] int size(Expr expr) const { return expr.constant() ? 0 : sizes_[expr.term]; }

 private:
  Expr term(const Term& term);
  Expr simplified(Operator op, Expr a, Expr b);

  struct ByEntries {
    bool operator()(const List& a, const List& b) const { return *a < *b; }
  };

  Expressions& expressions_;
  std::map<List, int> seen_lists_;  // their numbers, found without a look inside
  std::map<List, int, ByEntries> distinct_lists_;
  std::map<int, Expr> definitions_;  // of variables, by their term
  std::map<Term, int> known_;
  std::map<std::string, int> names_;
  std::vector<int> sizes_;
};

}  // namespace ringsim
