// A problem file as it is written, before any name has a value.
#pragma once

#include <string>
#include <vector>

#include "isa/parser/syntax.hpp"

namespace ringsim {

// A line of a problem file, with the blocks that belong to it. A setting, NAME = VALUE, is two
// operands.
struct Clause {
  enum class Kind : std::uint8_t {
    format,       // version
    constant,     // settings; also a `def`
    assertion,    // condition, pieces of the message...
    require,      // likewise
    branch,       // condition, `body`, `otherwise`
    type,         // names
    transposes,   // names
    size,         // settings
    parameter,    // settings
    block,        // value
    input,        // declarations; `word` is real, complex or empty; `names` are the columns'
    helper,       // likewise
    output,       // likewise
    formula,      // left side, right side
    generate,     // likewise
    pad,          // name, value
    flops,        // value
    lower_bound,  // value
    tolerance,    // value; `word` is largest or empty
    open,         // a kernel may bring its own layout
    layout,       // `word`, `names`, `body`
    place,        // pairs of an array and the other problem's; `names` is that problem

    // These stand in a layout.
    holds,   // words, what they hold, condition or absent, extents of a block...
    each,    // `word`, arrays..., `body`
    title,   // pieces
    grid,    // rows, columns
    padded,  // settings
  };

  Kind kind = Kind::formula;
  Position position;
  std::string word;
  std::vector<Syntax> operands;
  std::vector<Syntax> names;
  std::vector<Clause> body;
  std::vector<Clause> otherwise;
};

std::vector<Clause> parse_problem(const Sources& sources, int file);

// For an editor: the words that start a line, and those that stand within one.
std::vector<std::string> clause_keywords();
std::vector<std::string> inner_clause_keywords();

}  // namespace ringsim
