// The controller walks a program and hands out its instructions one by one, with their integer
// operands worked out. It is a plain value: a copy resumes from the same point.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

// A program that passes this many statements without an instruction is stopped with a fault.
// Control takes no cycles, so a limit on cycles would never end it.
constexpr Int most_idle_statements = 50'000'000;

// One executed instruction.
struct Step {
  const Instruction* instruction = nullptr;
  int statement = 0;
  Int address = 0;
  Int source = 0;
  Int stride = 0;   // in 0..period
  Int words = 0;    // of a shift. One of no words is given as a shift by 0 in place.
  float value = 0;  // of `set`
  int phase = 0;
  Int exchange = 0;  // differs for each execution of an outermost exchange block; 0 outside any

  // In elements or words.
  [[nodiscard]] Int length() const {
    return instruction->opcode == Opcode::shift ? words : instruction->length;
  }
};

// Works out the operands of an instruction statement; `phase` and `exchange` stay 0.
// Throws a fault without a place.
Step resolve(const Program& program, int statement, std::span<const Int> variables);

// For when most_idle_statements is passed. It has no place.
Error idle_fault();

// For a run that ends with no `wait` after the started shift at this statement.
Error unawaited_fault(const Program& program, int statement);

class Controller {
 public:
  explicit Controller(const Program& program);

  // The next instruction, or nothing at the end. Throws faults that name the source line.
  std::optional<Step> next();

  [[nodiscard]] std::span<const Int> variables() const { return variables_; }

 private:
  void control(const Statement& statement);

  const Program* program_;
  int next_ = 0;
  std::vector<Int> variables_;
  std::vector<Int> limits_;  // of the loops, by their variable
  int phase_ = 0;
  int exchange_depth_ = 0;
  Int exchanges_ = 0;
  int unawaited_ = -1;  // the statement of the last started shift, until a `wait`
};

}  // namespace ringsim
