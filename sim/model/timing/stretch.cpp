#include "sim/model/timing/stretch.hpp"

#include <algorithm>
#include <map>

namespace ringsim {

void Stretch::check(const Expressions& expressions, std::span<const Int> variables) const {
  for (const auto& [term, least, greatest] : operands) {
    const Int value = evaluate(expressions, {0, term}, variables);
    apply(Operator::add, value, least);
    apply(Operator::add, value, greatest);
  }
}

std::vector<Stretch> stretches_of(const Program& program) {
  const std::vector<Statement>& statements = program.statements;
  const auto plain = [&](int at) {
    return at < std::ssize(statements) && statements[at].kind == Statement::Kind::instruction &&
           !is_shift_or_wait(statements[at]);
  };
  std::vector<Stretch> stretches(statements.size());
  for (int first = 0; first < std::ssize(statements); first = stretches[first].end) {
    Stretch& stretch = stretches[first];
    std::map<int, Stretch::Operands> by_term;
    for (stretch.end = first; plain(stretch.end); ++stretch.end) {
      const Instruction& in = statements[stretch.end].instruction;
      for (const Expr operand : {in.address, in.integer}) {
        if (operand.constant()) continue;
        Stretch::Operands& known = by_term[operand.term];
        known = {operand.term, std::min(known.least, operand.offset),
                 std::max(known.greatest, operand.offset)};
      }
    }
    for (const auto& [term, operands] : by_term) stretch.operands.push_back(operands);
    stretch.end = std::max(stretch.end, first + 1);
  }
  return stretches;
}

}  // namespace ringsim
