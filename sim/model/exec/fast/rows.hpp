// A row has one number for each node of a gang. The first rows are the program's registers, and
// Rows says what the later ones hold. A mask's row has all bits set on the active nodes, and none
// on the others.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

constexpr int cache_line_floats = 16;

// No instruction has more steps than this in compiled code.
constexpr int scratch_rows = 8;

struct Rows {
  int scratch = 0;     // the first of the rows for the steps within one instruction
  int minus_zero = 0;  // subtracting from it changes a sign exactly
  int masks = 0;       // all nodes, then one row for each depth of `where`
  std::map<std::pair<Int, Int>, int> node_numbers;  // what `node` gives, by divisor and modulus
  int count = 0;

  // The row of the mask in force before each statement. Masks nest with blocks, so it is fixed.
  std::vector<int> mask_at;

  [[nodiscard]] bool masked(int statement) const { return mask_at[statement] != masks; }
};

Rows rows_of(const Program& program);

}  // namespace ringsim
