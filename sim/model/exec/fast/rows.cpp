#include "sim/model/exec/fast/rows.hpp"

#include <algorithm>

namespace ringsim {

Rows rows_of(const Program& program) {
  Rows rows;
  rows.scratch = program.registers;
  rows.minus_zero = rows.scratch + scratch_rows;
  rows.masks = rows.minus_zero + 1;
  int mask = rows.masks;
  for (const Statement& statement : program.statements) {
    rows.mask_at.push_back(mask);
    const Instruction& instruction = statement.instruction;
    if (statement.kind == Statement::Kind::instruction) {
      if (instruction.opcode == Opcode::where) ++mask;
      if (instruction.opcode == Opcode::endwhere) --mask;
      if (instruction.opcode == Opcode::node) {
        rows.node_numbers[{instruction.divisor, instruction.modulus}] = 0;
      }
    }
    rows.count = std::max(rows.count, mask);
  }
  rows.count = std::max(rows.count, rows.masks) + 1;
  for (auto& [operands, row] : rows.node_numbers) row = rows.count++;
  return rows;
}

}  // namespace ringsim
