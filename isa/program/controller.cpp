#include "isa/program/controller.hpp"
#include "isa/base/strings.hpp"

namespace ringsim {

Step resolve(const Program& program, int statement, std::span<const Int> variables) {
  const Instruction& instruction = program.statements[statement].instruction;
  const auto value = [&](Expr expr) { return evaluate(program.expressions, expr, variables); };
  Step step;
  step.instruction = &instruction;
  step.statement = statement;
  step.words = instruction.length;
  if (instruction.changing) {
    step.words = value(instruction.changing->sent);
    const Int room = value(instruction.changing->received);
    if (room != step.words) {
      throw fault("this shift sends {} into a place of {}", counted(step.words, "word"), room);
    }
  }
  step.address = value(instruction.address);
  if (instruction.opcode == Opcode::shift) {
    step.source = value(instruction.source);
    const Int stride = value(instruction.stride);
    step.stride = instruction.torus ? instruction.torus->offset_of(stride)
                                    : apply(Operator::remainder, stride, instruction.period);
    if (step.words == 0) {
      step.stride = 0;
      step.source = step.address;
    }
  } else if (instruction.opcode == Opcode::set) {
    step.value = set_value(instruction, value(instruction.integer));
  }
  return step;
}

Error idle_fault() {
  return fault("the controller passed {} statements without reaching an instruction",
               most_idle_statements)
      .about(Error::Topic::endless);
}

Error unawaited_fault(const Program& program, int statement) {
  return fault_at(program, statement,
                  "the run ends while this shift is in flight; a 'wait' must follow it");
}

Controller::Controller(const Program& program)
    : program_(&program),
      variables_(program.expressions.variables.size()),
      limits_(variables_.size()) {}

std::optional<Step> Controller::next() {
  const std::vector<Statement>& statements = program_->statements;
  try {
    for (Int idle = 0; next_ < std::ssize(statements); ++idle, ++next_) {
      if (statements[next_].kind == Statement::Kind::instruction) {
        Step step = resolve(*program_, next_, variables_);
        step.phase = phase_;
        step.exchange = exchange_depth_ > 0 ? exchanges_ : 0;
        if (step.instruction->started) unawaited_ = next_;
        if (step.instruction->opcode == Opcode::wait) unawaited_ = -1;
        ++next_;
        return step;
      }
      if (idle > most_idle_statements) throw idle_fault();
      control(statements[next_]);
    }
  } catch (const Error& error) {
    throw fault_at(*program_, next_, error);
  }
  if (unawaited_ >= 0) throw unawaited_fault(*program_, unawaited_);
  return std::nullopt;
}

// Leaves next_ at the statement before the one that follows.
void Controller::control(const Statement& statement) {
  using enum Statement::Kind;
  const auto value = [&](Expr expr) { return evaluate(program_->expressions, expr, variables_); };
  switch (statement.kind) {
    case loop:
      variables_[statement.variable] = value(statement.value);
      limits_[statement.variable] = value(statement.limit);
      if (variables_[statement.variable] >= limits_[statement.variable]) next_ = statement.partner;
      break;
    case branch:
      if (value(statement.value) == 0) next_ = statement.partner;
      break;
    case otherwise: next_ = statement.partner; break;
    case exchange:
      if (exchange_depth_++ == 0) ++exchanges_;
      break;
    case end: {
      const Statement& opener = program_->statements[statement.partner];
      if (opener.kind == exchange) --exchange_depth_;
      if (opener.kind == loop && ++variables_[opener.variable] < limits_[opener.variable]) {
        next_ = statement.partner;
      }
      break;
    }
    case let: variables_[statement.variable] = value(statement.value); break;
    case phase: phase_ = statement.text; break;
    case require:
      if (value(statement.value) == 0) throw fault("{}", program_->messages[statement.text]);
      break;
    case instruction: break;
  }
}

}  // namespace ringsim
