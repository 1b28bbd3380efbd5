#include "isa/instruction.hpp"

#include <array>

namespace ringsim {
namespace {

constexpr std::string_view registers_of(Form form) {
  return form == Form::multiply_add ? "dabc" : form == Form::choice ? "dab" : "da";
}

constexpr auto instruction_rows = std::to_array<InstructionInfo>({
#define ARITHMETIC(name, format, form, meaning, value) \
  {#name, Opcode::name, format, Unit::pipeline, Form::form, registers_of(Form::form), "", meaning},
#define INSTRUCTION(name, format, unit, syntax, meaning) \
  {#name, Opcode::name, format, Unit::unit, Form::name, "", syntax, meaning},
#define SHORTHAND(name, opcode, registers, meaning) \
  {#name, Opcode::opcode, 1, Unit::pipeline, Form::multiply_add, registers, "", meaning},
#include "isa/instructions.def"
});

}  // namespace

std::span<const InstructionInfo> instruction_table() { return instruction_rows; }

const InstructionInfo& info(Opcode opcode) {
  return instruction_rows[static_cast<std::size_t>(opcode)];
}

std::string InstructionInfo::syntax() const {
  if (registers.empty()) return std::string(own_syntax);
  std::string text = std::string(name) + " d";
  for (const char letter : registers.substr(1)) {
    if (letter >= 'a') text += std::string(", ") + letter;
  }
  return text;
}

}  // namespace ringsim
