#include "sim/model/exec/formulas.hpp"

namespace ringsim {

int Formulas::column(Expr expr) {
  const FormulaOperand value = operand(expr);
  return value.offset == 0 ? value.column : add({Operator::add, value, {}, {}});
}

int Formulas::let(int variable, Expr expr) { return variables_[variable] = column(expr); }

int Formulas::require(Expr expr) {
  return add({Operator::select, operand(expr), {}, {0, unknown}});
}

FormulaOperand Formulas::operand(Expr expr) {
  return {expr.constant() ? 0 : term_column(expr.term),
          exact_or_unknown(static_cast<double>(expr.offset))};
}

int Formulas::term_column(int number) {
  if (const auto known = terms_.find(number); known != terms_.end()) return known->second;
  const Term& term = expressions_->terms[number];
  Formula formula{term.op, {}, {}, {}};
  if (term.op == Operator::variable) {
    formula.number = static_cast<int>(term.a.offset);
    if (const auto set = variables_.find(formula.number); set != variables_.end()) {
      return set->second;
    }
  } else {
    formula.a = operand(term.a);
    formula.b = operand(term.b);
    formula.c = operand(term.c);
    if (term.op == Operator::lookup) formula.number = static_cast<int>(term.b.offset);
  }
  return terms_[number] = add(formula);
}

int Formulas::add(const Formula& formula) {
  list_.push_back(formula);
  return static_cast<int>(list_.size());
}

}  // namespace ringsim
