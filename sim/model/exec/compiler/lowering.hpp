// The first stage of compiling a block: its operations become steps of one host instruction each.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/model/exec/fast/block.hpp"

namespace ringsim {

// Its operands are rows until allocate() turns them into host registers.
struct Primitive {
  enum class Kind : std::uint8_t {
    load,       // d = memory
    store,      // memory = a
    broadcast,  // d = the argument's bits
    copy,       // d = a
    root,       // d = sqrt(a)
    add,        // d = a + b, and so on
    subtract,
    multiply,
    divide,
    lesser,    // d = a < b ? a : b
    either,    // d = a | b
    compare,   // d = all bits set if `a comparison b`, else none
    both,      // d = a & b
    without,   // d = ~a & b
    select,    // d = c ? b : a
    fill,      // d = row; these two come from allocate()
    spill,     // row = a
    prefetch,  // of memory
  };

  Kind kind = Kind::copy;
  int d = -1;
  std::array<int, 3> sources{-1, -1, -1};  // a, b and c
  Comparison comparison = Comparison::less;
  int argument = 0;  // as in Operation
  int offset = 0;
  int row = -1;  // after allocate(): the row of a fill or spill, or one that stands in for b
};

std::vector<Primitive> lower(const Block& block, const Rows& rows);

}  // namespace ringsim
