// The pieces in which a program is timed.
#pragma once

#include <span>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

inline bool is_shift(const Statement& statement) {
  return statement.kind == Statement::Kind::instruction &&
         statement.instruction.opcode == Opcode::shift;
}

// The time of these two is not settled by their text.
inline bool is_shift_or_wait(const Statement& statement) {
  return is_shift(statement) || statement.instruction.opcode == Opcode::wait;
}

// One shift, one `wait`, or other instructions that follow each other.
struct Stretch {
  // The operands that share a term, by the least and the greatest constant that they add to it.
  struct Operands {
    int term = 0;
    Int least = 0;
    Int greatest = 0;
  };

  int end = 0;
  std::vector<Operands> operands;  // none for a shift

  // Throws a fault without a place if working out any operand would.
  void check(const Expressions& expressions, std::span<const Int> variables) const;
};

// By the number of their first statement.
std::vector<Stretch> stretches_of(const Program& program);

}  // namespace ringsim
