// This folder is the machine's language. instructions.def lists all that a node can do, and this
// file holds one such instruction with its operands. A kernel's text goes through parser/ and
// assembler/, and comes out as a list of them in program/. base/ has what every folder needs.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "isa/program/expression.hpp"
#include "isa/program/torus.hpp"

namespace ringsim {

enum class Opcode : std::uint8_t {
#define ARITHMETIC(name, ...) name,
#define INSTRUCTION(name, ...) name,
#include "isa/instructions.def"
};

// Which operands an instruction has, and what it does with them. Code that needs no instruction's
// exact value switches on this, so a new arithmetic instruction adds no case to it.
enum class Form : std::uint8_t {
  multiply_add,  // d from the product of a and b, which may change places, and c
  function,      // d from a
  choice,        // d is a or b, whichever order they come in
  set,           // d = value
  node,          // d = node number / divisor % modulus
  load,          // d = memory[address + element]
  store,         // memory[address + element] = a
  shift,      // memory[address + element] = memory[source + element] of the node `stride` further
  wait,       // the words of all started shifts may be used again
  where,      // push the mask; a node stays active if it is and its `a comparison b` holds
  elsewhere,  // swap the active and the masked among the nodes that were active before `where`
  endwhere,   // pop the mask
};

enum class Unit : std::uint8_t { pipeline, port, controller };
enum class Comparison : std::uint8_t { less, less_equal, equal, not_equal };

// Registers 0 and 1 hold these numbers and cannot be written.
constexpr int zero_register = 0;
constexpr int one_register = 1;
constexpr int constant_registers = 2;

struct InstructionInfo {
  std::string_view name;
  Opcode opcode;
  int format;  // of the language, the first that has it
  Unit unit;
  Form form;
  // The registers of an arithmetic instruction, in the order d, a, b, c: a letter stands for the
  // next operand in the text, a digit for that constant register. `add d, a, b` is "da1b".
  std::string_view registers;
  std::string_view own_syntax;  // if it has no `registers`
  std::string_view meaning;

  [[nodiscard]] std::string syntax() const;  // as in "madd d, a, b, c"
  [[nodiscard]] bool touches_memory() const {
    return form == Form::load || form == Form::store || form == Form::shift;
  }
  [[nodiscard]] bool changes_mask() const {
    return form == Form::where || form == Form::elsewhere || form == Form::endwhere;
  }
};

// Starts with one row for each opcode, in their order. The other rows are shorthands for those.
std::span<const InstructionInfo> instruction_table();
const InstructionInfo& info(Opcode opcode);

// A run of registers (step 1) or one register repeated (step 0). `first` is -1 if unused.
struct RegisterRun {
  int first = -1;
  int step = 0;

  [[nodiscard]] bool used() const { return first >= 0; }
  [[nodiscard]] int at(Int element) const { return first + (static_cast<int>(element) * step); }
};

// The words of a shift's source and of its target, which must turn out equal.
struct ChangingLength {
  Expr sent, received;
};

// Registers and lengths are fixed at assembly, but for the length of a shift. No element reads a
// register that an earlier element of the same instruction writes, so elements may be worked in
// order or all at once.
struct Instruction {
  Opcode opcode = Opcode::madd;
  Int length = 1;  // elements, or words
  RegisterRun d, a, b, c;
  Expr address;    // load, store, and where a shift puts its words
  Expr source;     // where a shift takes them; all are read before any is written
  Expr stride;     // shift
  Int period = 1;  // shift: the size of the sub-rings, which divides the number of nodes
  std::shared_ptr<const Torus> torus;  // shift: if set, it goes along the dimensions of all nodes
  bool started = false;                // shift: its words are in flight until the next `wait`
  std::optional<ChangingLength> changing;  // shift: if set, `length` is only the most it can be
  Comparison comparison = Comparison::less;
  Expr integer;       // set: the value is the binary32 nearest to this ...
  bool bits = false;  // ... or the one that has these bits
  Int divisor = 1;    // node
  Int modulus = 1;

  // How the kernel wrote it: the row of the table, which may be a shorthand, and b > a for a < b.
  const InstructionInfo* spelling = nullptr;
  bool mirrored = false;
};

inline Int bits_of(float value) {
  std::uint32_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

// What `set` gives when its `integer` has this value.
inline float set_value(const Instruction& instruction, Int integer) {
  if (!instruction.bits) return static_cast<float>(integer);
  const auto bits = static_cast<std::uint32_t>(integer);
  float value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

// The node whose words `node` receives in a shift. The stride is in 0..period.
inline Int sender(const Instruction& shift, Int node, Int stride) {
  if (shift.torus) return shift.torus->plus(node, stride);
  const Int period = shift.period;
  return node - (node % period) + ((node % period + stride) % period);
}

}  // namespace ringsim
