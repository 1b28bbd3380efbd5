// Builds a Program statement by statement, for tests that must not depend on the assembler.
// Statement i is on line i + 1 of the file "test.ring".
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

class ProgramBuilder {
 public:
  using Kind = Statement::Kind;

  // All of memory is one array, 'm'.
  ProgramBuilder(Int nodes, int registers, Int memory_words) {
    program.nodes = nodes;
    program.registers = registers;
    program.memory_words = memory_words;
    program.arrays = {{"m", {memory_words}, 0, memory_words}};
    program.expressions.names = {"m"};
    program.messages = {"a requirement failed"};
    program.sources.files = {{"test.ring", ""}};
  }

  Expr term(Operator op, Expr a, Expr b = {}, Expr c = {}) {
    std::vector<Term>& terms = program.expressions.terms;
    const Term wanted{op, a, b, c};
    const auto number = std::find(terms.begin(), terms.end(), wanted) - terms.begin();
    if (number == std::ssize(terms)) terms.push_back(wanted);
    return {0, static_cast<int>(number)};
  }

  Statement& add(Kind kind, Expr value = {}) {
    Statement& statement = program.statements.emplace_back();
    statement.kind = kind;
    statement.value = value;
    statement.origin.position.line = static_cast<int>(program.statements.size());
    if (kind == Kind::require) statement.text = 0;
    program.sources.files[0].text += "statement\n";
    if (kind == Kind::loop || kind == Kind::branch || kind == Kind::exchange) {
      open_.push_back(last());
    }
    return statement;
  }

  Instruction& add(Opcode opcode, Int length = 1) {
    Instruction& instruction = add(Kind::instruction).instruction;
    instruction.opcode = opcode;
    instruction.length = length;
    return instruction;
  }

  // These two return the new variable.
  Expr let(Expr value) { return name(add(Kind::let, value)); }
  Expr loop(Expr first, Expr limit) {
    Statement& statement = add(Kind::loop, first);
    statement.limit = limit;
    return name(statement);
  }

  void otherwise() {
    add(Kind::otherwise);
    program.statements[open_.back()].partner = last();
    open_.back() = last();
  }

  void end() {
    add(Kind::end).partner = open_.back();
    program.statements[open_.back()].partner = last();
    open_.pop_back();
  }

  Program program;

 private:
  [[nodiscard]] int last() const { return static_cast<int>(program.statements.size()) - 1; }

  Expr name(Statement& statement) {
    std::vector<std::string>& variables = program.expressions.variables;
    statement.variable = static_cast<int>(variables.size());
    variables.push_back("v" + std::to_string(variables.size()));
    return term(Operator::variable, {statement.variable});
  }

  std::vector<int> open_;
};

}  // namespace ringsim
