// This folder holds an assembled kernel, and what reads one. A Program is node instructions inside
// counted loops and conditions, with addresses and strides as expressions of the loops' counters.
// The Controller walks it and works those out, and listing.hpp prints it.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "isa/base/source.hpp"
#include "isa/instruction.hpp"
#include "isa/program/constant.hpp"
#include "isa/program/decimal.hpp"
#include "isa/program/expression.hpp"

namespace ringsim {

// The statements form one list in which blocks nest: `loop`, `branch` and `exchange` each have an
// `end`. Masks nest with them too. Only instructions take time.
struct Statement {
  enum class Kind : std::uint8_t {
    instruction,
    loop,       // `variable` runs from `value` up to, not including, `limit`
    branch,     // if `value` is zero, go on after `partner`, an `otherwise` or an `end`
    otherwise,  // go on after `partner`, the `end`
    exchange,   // the shifts up to `partner` are one logical shift
    end,        // `partner` is the statement that opened the block
    let,        // `variable` = `value`. Nothing else sets it, and only its block reads it.
    phase,      // the instructions from here on belong to Program::phases[text]
    require,    // a fault with Program::messages[text] if `value` is zero
  };

  Kind kind = Kind::instruction;
  Origin origin;
  Instruction instruction;
  Expr value;
  Expr limit;
  int variable = -1;
  int partner = -1;
  int text = -1;
};

// The statements for which a name is in sight. Afterwards its registers or memory are free again.
struct Lifetime {
  int from = 0;
  int to = std::numeric_limits<int>::max();
  int outer = -1;  // the latest of the earlier names of its kind that are in sight at `from`

  [[nodiscard]] bool covers(int statement) const { return from <= statement && statement < to; }
};

struct Array {
  std::string name;
  std::vector<Int> shape;
  Int address = 0;
  Int words = 0;
  Lifetime lifetime{};
};

struct NamedRegisters {
  std::string name;
  int first = 0;
  int count = 0;
  std::vector<Int> shape{};
  Lifetime lifetime{};
};

// An array that the host fills before the run; see tables.hpp.
struct ConstantTable {
  int array = 0;           // in Program::arrays
  int first_variable = 0;  // the node's number; the next ones are the indices
  DecimalExpr value;
  Origin origin;
};

constexpr int latest_kernel_format = 2;

// What a kernel lets its user set with --param.
struct Settable {
  NamedConstants parameters;
  std::vector<std::string> options;  // which are among the parameters only when they are set
  std::map<std::string, std::vector<std::string>> option_words;  // the default first
};

struct Program : Settable {
  int format = 1;  // of the language in the kernel's own file
  Int nodes = 1;
  int registers = constant_registers;  // the kernel uses those below this number
  Int memory_words = 0;  // and every address that passes its index checks is below this
  std::vector<Statement> statements;
  Expressions expressions;
  std::vector<std::string> phases{"main"};  // a run starts in the first
  std::vector<std::string> messages;
  std::vector<Array> arrays;
  std::vector<ConstantTable> tables;
  std::vector<NamedRegisters> register_names;
  std::vector<std::string> warnings;  // each complete, with its place
  std::vector<std::string> notes;     // from `note` statements
  Sources sources;
};

// Gives a fault the place of the statement that caused it.
inline Error fault_at(const Program& program, int statement, std::string_view message) {
  return located(program.sources, program.statements[statement].origin, Error::Kind::fault,
                 message);
}

inline Error fault_at(const Program& program, int statement, const Error& unplaced) {
  return fault_at(program, statement, unplaced.what()).about(unplaced.topic);
}

}  // namespace ringsim
