#include "sim/model/exec/fast/guard.hpp"

#include <algorithm>

#include "sim/model/exec/faults.hpp"

namespace ringsim {

bool Guard::settled(const Block& block, std::span<const Int> least,
                    std::span<const Int> greatest) const {
  return std::all_of(block.accesses.begin(), block.accesses.end(), [&](const Access& access) {
    const Words words{least[access.argument] + access.first,
                      greatest[access.argument] + access.end};
    return written_.everywhere(words) && in_flight_.allows(words, access.store);
  });
}

bool Guard::admit(const Block& block, std::span<const Int> arguments) {
  const auto words_of = [&](const Access& access) {
    return Words{arguments[access.argument] + access.first,
                 arguments[access.argument] + access.end};
  };
  bool fresh = false;
  for (const Access& access : block.accesses) {
    const Words words = words_of(access);
    if (!in_flight_.allows(words, access.store)) return false;
    if (written_.everywhere(words)) continue;
    if (words.first < 0 || words.end > program_.memory_words) return false;
    if (access.masked && block.changes_mask) return false;
    if (access.store) {
      fresh = true;
    } else if (!access.masked || !written_.on(words, engine_.active(block.first))) {
      return false;
    }
  }
  if (!fresh) return true;
  for (const Access& access : block.accesses) {
    if (!access.store) continue;
    access.masked ? note_masked(words_of(access), block.first) : written_.add(words_of(access));
  }
  return true;
}

void Guard::admit(const Step& step) {
  const Opcode opcode = step.instruction->opcode;
  if (step.length() == 0) return in_flight_.follow(step);
  check_range(program_, step);
  in_flight_.check(program_, step);
  if (opcode == Opcode::load || opcode == Opcode::shift) check_written(step);
  in_flight_.follow(step);
  if (opcode == Opcode::store || opcode == Opcode::shift) {
    const Words words{step.address, step.address + step.length()};
    rows_.masked(step.statement) ? note_masked(words, step.statement) : written_.add(words);
  }
}

void Guard::admit_end() const {
  if (in_flight_.shifts() > 0) throw unawaited_fault(program_, in_flight_.last().statement);
}

void Guard::check_written(const Step& step) {
  const Instruction& instruction = *step.instruction;
  const bool shift = instruction.opcode == Opcode::shift;
  const Int first = shift ? step.source : step.address;
  if (written_.everywhere({first, first + step.length()})) return;

  const NodeSet& active = engine_.active(step.statement);
  const auto holder = [&](Int node) {
    return shift ? sender(instruction, node, step.stride) : node;
  };
  NodeSet holders(program_.nodes);
  for (Int node = 0; node < program_.nodes; ++node) {
    if (active.has(node)) holders.add(holder(node));
  }
  for (Int element = 0; element < step.length(); ++element) {
    if (written_.on({first + element, first + element + 1}, holders)) continue;
    Int node = 0;
    while (!active.has(node) || written_.on(first + element, holder(node))) ++node;
    throw unwritten_fault(program_, step, element, node);
  }
}

void Guard::note_masked(Words words, int statement) {
  if (!written_.everywhere(words)) written_.add(words, engine_.active(statement));
}

}  // namespace ringsim
