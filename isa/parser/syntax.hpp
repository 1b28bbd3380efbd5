// This folder reads a kernel as it is written, before any name has a value. The lexer cuts the text
// into tokens. The parser descends through them, and makes a Line of each statement and a Syntax
// tree of each expression. Problem files are read with the same lexer and expression parser.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "isa/base/source.hpp"

namespace ringsim {

struct Syntax {
  enum class Kind : std::uint8_t {
    absent,         // an optional part that was left out
    integer,        //
    decimal,        //
    text,           //
    name,           //
    unary,          // `text` is the operator
    binary,         // likewise
    conditional,    // condition, then, else
    range,          // from, to
    call,           // function, arguments...
    index,          // indexed, an index or a range; in a formula, any number of indices
    list,           // entries...
    comprehension,  // entry, name, a range or a list, condition or absent
    function,       // names..., body
    counter,        // in a formula or a table, `text` in a range or a list: that
  };

  Kind kind = Kind::absent;
  Position position;
  std::string text;
  std::vector<Syntax> parts;
  Int integer = 0;
  double decimal = 0;
};

// Whether it is one of + - * / % with its operands.
inline bool is_arithmetic(const Syntax& syntax) {
  return (syntax.kind == Syntax::Kind::binary || syntax.kind == Syntax::Kind::unary) &&
         syntax.text.find_first_of("+-*/%") == 0;
}

// Whether it is digits, with or without a sign.
inline bool is_written_integer(const Syntax& syntax) {
  return (syntax.kind == Syntax::Kind::unary ? syntax.parts[0] : syntax).kind ==
         Syntax::Kind::integer;
}

// A statement with the blocks that belong to it.
struct Line {
  enum class Kind : std::uint8_t {
    format,     // version
    include,    // path
    problem,    // `name`
    layout,     // `name`, arguments...
    parameter,  // `name`, allowed values or absent, default
    list_parameter,
    option,    // `name`, its words
    tune,      // `name`, a range or a list
    prefer,    // `name`, value
    constant,  // `name`, value
    let,       // likewise; also a `def`
    array,     // declarations...: a name with an index for each dimension
    registers,
    table,      // `name`, counters..., value
    assertion,  // condition, pieces of the message...
    macro,      // `name`, names..., `body`
    loop,       // `name`, range, `body`
    unroll,     // `name`, a range or a list, `body`
    branch,     // condition, `body`, `otherwise`
    where,      // likewise
    exchange,   // `body`
    phase,      // `name`
    shift,      // source, stride, period or absent, target or absent; `name` is "start" or empty
    use,        // of the instruction or macro `name`: operands...
  };

  Kind kind = Kind::use;
  Position position;
  std::string name;
  Position name_position;
  std::vector<Syntax> operands;
  std::vector<Line> body;
  std::vector<Line> otherwise;
  Position else_position;
  Position end_position;
  bool tuned_below = false;  // a parameter has a `tune` later in its block
};

struct ParsedFile {
  int format = 1;
  std::vector<Line> lines;
};

// Parses one of the files. `call` is the include that led to it, or -1.
ParsedFile parse(const Sources& sources, int file, int call);

// The words that start a statement, but for instructions.
std::vector<std::string> keywords();
// Those that stand inside a statement or an expression.
std::vector<std::string> inner_keywords();

}  // namespace ringsim
