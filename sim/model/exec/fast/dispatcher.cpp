#include "sim/model/exec/fast/dispatcher.hpp"

#include <algorithm>
#include <cstdint>

namespace ringsim {
namespace {

constexpr Int idle_statements_per_poll = Int{1} << 18;

}  // namespace

Dispatcher::Dispatcher(const Program& program, const Rows& rows, const Vectors& vectors,
                       Guard& guard, Engine& engine)
    : program_(program),
      rows_(rows),
      vectors_(vectors),
      guard_(guard),
      engine_(engine),
      blocks_(program.statements.size()),
      variables_(program.expressions.variables.size()),
      limits_(variables_.size()) {
  std::size_t terms = 0;
  for (int first = 0; first < std::ssize(blocks_);) {
    const int end = block_end(program, first);
    Block block = decode(program, rows, first, end);
    if (block.instructions > 0) {
      terms = std::max(terms, block.terms.list().size());
      blocks_[first] = std::make_unique<Block>(std::move(block));
    }
    first = std::max(end, first + 1);
  }
  columns_.resize(terms + 1);
}

void Dispatcher::run(Int instructions) {
  stop_ = instructions;
  engine_.poll();
  for (Int taken = 1; next_ < std::ssize(blocks_) && left() > 0; ++taken) {
    if (!blocks_[next_] || !take_block(*blocks_[next_])) take_statement();
    if (taken % idle_statements_per_poll == 0) engine_.poll();
  }
  if (left() > 0) guard_.admit_end();
  engine_.flush();
}

bool Dispatcher::take_block(Block& block) {
  if (idle_ + block.end - block.first > most_idle_statements) return false;
  Passes passes = passes_ahead(block);
  if (Int{passes.count} * block.instructions > left()) {
    passes.count = static_cast<int>(left() / block.instructions);
  }
  const int done = queue_passes(block, work_out_arguments(block, passes));
  if (done == 0) return false;
  for (const auto& [variable, number] : block.lets) {
    variables_[variable] = static_cast<Int>(column(number)[done - 1]);
  }
  if (passes.counter >= 0) variables_[passes.counter] += done - 1;
  next_ = block.end;
  idle_ = block.trailing;
  return true;
}

// One pass, unless the block is the whole body of a loop.
Passes Dispatcher::passes_ahead(const Block& block) const {
  Passes passes{variables_};
  if (block.first == 0) return passes;
  const Statement& opener = program_.statements[block.first - 1];
  if (opener.kind != Statement::Kind::loop || opener.partner != block.end) return passes;
  passes.counter = opener.variable;
  const std::uint64_t left = static_cast<std::uint64_t>(limits_[opener.variable]) -
                             static_cast<std::uint64_t>(variables_[opener.variable]);
  const Int most = std::min<Int>(engine_.most_passes(block), column_size);
  passes.count = static_cast<int>(std::min<std::uint64_t>(left, most));
  return passes;
}

// Returns for how many of the passes, from the first on, the controller is sure not to fault.
int Dispatcher::work_out_arguments(const Block& block, const Passes& passes) {
  vectors_.evaluate(block.terms, passes, columns_.data());
  int count = passes.count;
  for (const int number : block.checks) {
    const double* values = column(number);
    const auto is_unknown = [](double value) { return std::isnan(value); };
    count = static_cast<int>(std::find_if(values, values + count, is_unknown) - values);
  }
  const std::size_t arguments = block.arguments.size();
  arguments_.resize(count * arguments);
  least_.resize(arguments);
  greatest_.resize(arguments);
  for (std::size_t i = 0; i < arguments; ++i) {
    const Argument argument = block.arguments[i];
    const double* values = column(argument.column);
    Int least = std::numeric_limits<Int>::max();
    Int greatest = std::numeric_limits<Int>::min();
    for (int pass = 0; pass < count; ++pass) {
      const auto value = static_cast<Int>(values[pass]);
      arguments_[(pass * arguments) + i] =
          argument.to_float ? bits_of(static_cast<float>(value)) : value;
      least = std::min(least, value);
      greatest = std::max(greatest, value);
    }
    least_[i] = least;
    greatest_[i] = greatest;
  }
  return count;
}

// Returns how many of them, from the first on, the guard let through.
int Dispatcher::queue_passes(Block& block, int count) {
  if (count == 0) return 0;
  if (guard_.settled(block, least_, greatest_)) {
    engine_.queue(block, arguments_, count);
    return count;
  }
  const std::size_t size = block.arguments.size();
  for (int pass = 0; pass < count; ++pass) {
    const auto arguments = std::span(arguments_).subspan(pass * size, size);
    if (!guard_.admit(block, arguments)) return pass;
    engine_.queue(block, arguments, 1);
  }
  return count;
}

void Dispatcher::take_statement() {
  const Statement& statement = program_.statements[next_];
  std::optional<Step> step;
  try {
    if (statement.kind == Statement::Kind::instruction) {
      step = resolve(program_, next_, variables_);
    } else {
      if (idle_++ > most_idle_statements) throw idle_fault();
      control(statement);
    }
  } catch (const Error& error) {
    throw fault_at(program_, next_, error);
  }
  if (step) take_instruction(*step);
  ++next_;
}

void Dispatcher::take_instruction(const Step& step) {
  idle_ = 0;
  guard_.admit(step);
  const Opcode opcode = step.instruction->opcode;
  if (opcode == Opcode::wait || step.length() == 0) return engine_.pass_over();
  if (opcode == Opcode::shift) return engine_.shift(step);
  auto single = singles_.find(next_);
  if (single == singles_.end()) {
    single = singles_.emplace(next_, decode(program_, rows_, next_, next_ + 1)).first;
  }
  Block& block = single->second;
  const Int argument = opcode == Opcode::set ? bits_of(step.value) : step.address;
  engine_.queue(block, {&argument, block.arguments.size()}, 1);
}

// Leaves next_ at the statement before the one that follows.
void Dispatcher::control(const Statement& statement) {
  using enum Statement::Kind;
  const auto value = [&](Expr expr) { return evaluate(program_.expressions, expr, variables_); };
  bool jump = statement.kind == otherwise;
  if (statement.kind == loop) {
    variables_[statement.variable] = value(statement.value);
    limits_[statement.variable] = value(statement.limit);
    jump = variables_[statement.variable] >= limits_[statement.variable];
  } else if (statement.kind == end) {
    const Statement& opener = program_.statements[statement.partner];
    jump = opener.kind == loop && ++variables_[opener.variable] < limits_[opener.variable];
  } else if (statement.kind == branch) {
    jump = value(statement.value) == 0;
  } else if (statement.kind == let) {
    variables_[statement.variable] = value(statement.value);
  } else if (statement.kind == require && value(statement.value) == 0) {
    throw fault("{}", program_.messages[statement.text]);
  }
  if (jump) next_ = statement.partner;
}

}  // namespace ringsim
