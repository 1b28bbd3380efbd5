// A stage of compiling a loop. If no store changes a word while a row holds it, it need not be
// copied into the row: its load is dropped, and whatever read the row reads the word itself, in the
// next pass too. That saves the stores which would otherwise limit the speed.
#pragma once

#include <vector>

#include "sim/model/exec/compiler/lowering.hpp"

namespace ringsim {

// A word of memory. An argument below zero is one of the pass before.
struct Address {
  int argument = 0;
  int offset = 0;
};

// The code of a routine. The rows from Rows::count on stand for the `words`.
struct Code {
  std::vector<Primitive> body;  // for each pass
  std::vector<Primitive> tail;  // after the last
  std::vector<Address> words;
};

// Drops the loads of the steady words. The code is right only after a pass through the same block,
// and leaves up to date only the rows that another pass reads.
Code forward_loads(const std::vector<Primitive>& primitives, const Block& block, const Rows& rows,
                   Reuse reuse);

}  // namespace ringsim
