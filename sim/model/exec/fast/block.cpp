#include "sim/model/exec/fast/block.hpp"

#include <algorithm>

namespace ringsim {
namespace {

// Bounds the room that a block's columns and its host code take.
constexpr int most_block_statements = 4096;
// Addresses share a base if their offsets agree in all but so many low bits. That keeps the
// displacements within the 32 bits of a host instruction.
constexpr int near_bits = 20;
constexpr Int division_work = 16;

bool is_straight(const Statement& statement) {
  using enum Statement::Kind;
  const Opcode opcode = statement.instruction.opcode;
  if (statement.kind == instruction) return opcode != Opcode::shift && opcode != Opcode::wait;
  return statement.kind == let || statement.kind == require || statement.kind == phase;
}

bool has_fast_form(const Operation& operation) {
  const auto is_run = [](RegisterRun run) { return !run.used() || run.step == 1; };
  return operation.mask < 0 &&
         (operation.length == 1 || (is_run(operation.d) && is_run(operation.a) &&
                                    operation.b.step == 0 && is_run(operation.c)));
}

std::vector<Access> merged(std::vector<Access> accesses) {
  std::sort(accesses.begin(), accesses.end());
  std::vector<Access> result;
  for (const Access& next : accesses) {
    Access* last = result.empty() ? nullptr : &result.back();
    if (last != nullptr && last->store == next.store && last->masked == next.masked &&
        last->argument == next.argument && last->end >= next.first) {
      last->end = std::max(last->end, next.end);
    } else {
      result.push_back(next);
    }
  }
  return result;
}

class Decoder {
 public:
  Decoder(const Program& program, const Rows& rows, Block& block)
      : program_(program), rows_(rows), block_(block) {}

  void add(int number) {
    const Statement& statement = program_.statements[number];
    ++block_.trailing;
    if (statement.kind == Statement::Kind::instruction) {
      ++block_.instructions;
      block_.trailing = 0;
      add_instruction(statement.instruction, rows_.mask_at[number]);
    } else if (statement.kind == Statement::Kind::let) {
      block_.checks.push_back(block_.terms.let(statement.variable, statement.value));
      block_.lets.emplace_back(statement.variable, block_.checks.back());
    } else if (statement.kind == Statement::Kind::require) {
      block_.checks.push_back(block_.terms.require(statement.value));
    }
  }

 private:
  void add_instruction(const Instruction& instruction, int mask) {
    Operation operation{instruction.opcode,
                        instruction.comparison,
                        false,
                        static_cast<int>(instruction.length),
                        instruction.d,
                        instruction.a,
                        instruction.b,
                        instruction.c,
                        mask == rows_.masks ? -1 : mask};
    const Form form = info(instruction.opcode).form;
    block_.work += instruction.length * (form == Form::function ? division_work : 1);
    switch (form) {
      case Form::multiply_add:
      case Form::choice:
        // The fast form has the repeated operand second.
        if (operation.a.step == 0) std::swap(operation.a, operation.b);
        break;
      case Form::load:
      case Form::store: add_access(instruction.address, operation); break;
      case Form::set:
        operation.argument = add_argument(instruction.integer, !instruction.bits);
        break;
      case Form::node:
        operation.a = {rows_.node_numbers.at({instruction.divisor, instruction.modulus}), 0};
        break;
      case Form::where: make_mask(mask + 1, operation); break;
      case Form::elsewhere: make_mask(mask, operation); break;
      case Form::endwhere: block_.changes_mask = true; return;
      case Form::function:
      case Form::shift:
      case Form::wait: break;
    }
    operation.fast_form = has_fast_form(operation);
    block_.operations.push_back(operation);
  }

  void make_mask(int row, Operation& operation) {
    operation.length = 1;
    operation.d = {row, 0};
    operation.c = {row - 1, 0};
    operation.mask = -1;
    block_.changes_mask = true;
  }

  // The first address with each term becomes the base for those near it.
  void add_access(Expr address, Operation& operation) {
    const auto [base, is_new] = bases_.try_emplace({address.offset >> near_bits, address.term});
    if (is_new) base->second = {add_argument(address, false), address.offset};
    operation.argument = base->second.first;
    operation.offset = static_cast<int>(address.offset - base->second.second);
    block_.accesses.push_back({operation.opcode == Opcode::store, operation.mask >= 0,
                               operation.argument, operation.offset,
                               operation.offset + operation.length});
  }

  int add_argument(Expr expr, bool to_float) {
    block_.checks.push_back(block_.terms.column(expr));
    block_.arguments.push_back({block_.checks.back(), to_float});
    return static_cast<int>(block_.arguments.size()) - 1;
  }

  const Program& program_;
  const Rows& rows_;
  Block& block_;
  std::map<Expr, std::pair<int, Int>> bases_;  // argument and offset
};

}  // namespace

int block_end(const Program& program, int first) {
  int end = first;
  while (end < std::ssize(program.statements) && end - first < most_block_statements &&
         is_straight(program.statements[end])) {
    ++end;
  }
  return end;
}

Block decode(const Program& program, const Rows& rows, int first, int end) {
  Block block(program.expressions);
  block.first = first;
  block.end = end;
  Decoder decoder(program, rows, block);
  for (int statement = first; statement < end; ++statement) decoder.add(statement);
  block.accesses = merged(std::move(block.accesses));
  return block;
}

}  // namespace ringsim
