#include "sim/model/exec/fast/column_terms.hpp"

namespace ringsim {

int ColumnTerms::column(Expr expr) {
  const ColumnOperand value = operand(expr);
  return value.offset == 0 ? value.column : add({Operator::add, value, {}, {}});
}

int ColumnTerms::let(int variable, Expr expr) { return variables_[variable] = column(expr); }

int ColumnTerms::require(Expr expr) {
  return add({Operator::select, operand(expr), {}, {0, unknown}});
}

ColumnOperand ColumnTerms::operand(Expr expr) {
  return {expr.constant() ? 0 : term_column(expr.term),
          exact_or_unknown(static_cast<double>(expr.offset))};
}

int ColumnTerms::term_column(int number) {
  if (const auto known = terms_.find(number); known != terms_.end()) return known->second;
  const Term& term = expressions_->terms[number];
  ColumnTerm made{term.op, {}, {}, {}};
  if (term.op == Operator::variable) {
    made.number = static_cast<int>(term.a.offset);
    if (const auto set = variables_.find(made.number); set != variables_.end()) {
      return set->second;
    }
  } else {
    made.a = operand(term.a);
    made.b = operand(term.b);
    made.c = operand(term.c);
    if (term.op == Operator::lookup) made.number = static_cast<int>(term.b.offset);
  }
  return terms_[number] = add(made);
}

int ColumnTerms::add(const ColumnTerm& made) {
  list_.push_back(made);
  return static_cast<int>(list_.size());
}

}  // namespace ringsim
