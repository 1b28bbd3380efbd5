// A kernel as it is written, before any name has a value.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isa/source.hpp"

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
    counter,        // in a formula, `text` in a range: the range
  };

  Kind kind = Kind::absent;
  Position position;
  std::string text;
  std::vector<Syntax> parts;
  Int integer = 0;
  double decimal = 0;
};

// A statement with the blocks that belong to it.
struct Line {
  enum class Kind : std::uint8_t {
    format,     // version
    include,    // path
    problem,    // `name`
    layout,     // `name`, arguments...
    parameter,  // `name`, allowed values or absent, default
    list_parameter,
    constant,  // `name`, value
    let,       // likewise; also a `def`
    array,     // declarations...: a name with an index for each dimension
    registers,
    assertion,  // condition, pieces of the message...
    macro,      // `name`, names..., `body`
    loop,       // `name`, range, `body`
    unroll,     // `name`, a range or a list, `body`
    branch,     // condition, `body`, `otherwise`
    where,      // likewise
    exchange,   // `body`
    phase,      // `name`
    shift,      // source, stride, period or absent, target or absent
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
};

struct ParsedFile {
  int format = 1;
  std::vector<Line> lines;
};

// Parses one of the files. `call` is the include that led to it, or -1.
ParsedFile parse(const Sources& sources, int file, int call);

// The words that start a statement, but for instructions.
std::vector<std::string> keywords();

}  // namespace ringsim
