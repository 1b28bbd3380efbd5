// Where a problem's matrices lie in the nodes' memories. docs/language.md defines each layout.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/task/problem/problem.hpp"

namespace ringsim {

// A position in a matrix, counted in blocks or in entries.
struct Cell {
  Int row = 0;
  Int column = 0;
};

inline Cell flipped_if(bool flip, Cell cell) { return flip ? Cell{cell.column, cell.row} : cell; }

// A matrix as an array of blocks on each node. A block is [column][part][row]. A transposed
// operand is placed as the user stores it. An operand that the problem lacks has no words.
struct Placement {
  Array array;
  Cell extent;  // of the matrix, without padding
  Cell block;   // the extent of a block
  int parts = 1;
  // Which block of the matrix is a node's block number `number`. It may lie in the padding.
  std::function<Cell(Int node, Int number)> locate;
  float padding = 0;

  [[nodiscard]] Int block_words() const { return block.row * block.column * parts; }
};

struct Layout {
  std::string name;
  Size padded;
  Placement a, b, c;  // in this order from address 0
};

// Why a kernel with this layout cannot take this problem on so many nodes, if it cannot: the rest
// of a sentence that starts with the kernel's name.
std::optional<std::string> layout_obstacle(const Problem& problem, Int nodes,
                                           const std::string& name);

// For the statement `layout NAME arguments`.
Layout make_layout(const Problem& problem, Int nodes, const std::string& name,
                   std::span<const Int> arguments);

}  // namespace ringsim
