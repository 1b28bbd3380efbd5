// Where a problem's arrays lie in the nodes' memories.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "isa/program/program.hpp"
#include "sim/task/problem/problem.hpp"

namespace ringsim {

// A position in a matrix, counted in blocks or in entries.
struct Cell {
  Int row = 0;
  Int column = 0;

  friend bool operator==(Cell, Cell) = default;
};

// One line `WORDS holds ...` of a layout. The nodes' array is a row of blocks, and a block is
// [column][part][row].
struct Placement {
  Array array;
  Position position;
  std::vector<Int> places;  // the nodes, and then the extents in which the blocks are counted
  int parts = 1;
  Cell block{1, 1};

  // An input or an output, seen as a matrix. For a place, `formulas` give the indices of its block,
  // and then whether it holds one at all.
  int variable = -1;
  Cell extent{};
  // Without a variable they give the parts of a constant.
  std::vector<Ref> formulas;

  [[nodiscard]] Int block_words() const { return block.row * block.column * parts; }
  [[nodiscard]] Int blocks_a_node() const { return array.words / block_words(); }
  // Of the matrix, without the padding.
  [[nodiscard]] Cell blocks() const {
    return {(extent.row + block.row - 1) / block.row,
            (extent.column + block.column - 1) / block.column};
  }
};

struct Layout {
  std::string name;    // for reports
  std::string called;  // as a kernel names it, with its arguments
  std::vector<Int> arguments;
  Sizes padded;
  double padded_flops = 0;
  bool square_blocks = false;  // the problem's block is the edge of a square, and no run
  std::optional<Cell> grid;    // the rows and columns in which to draw the nodes
  std::vector<Array> arrays;   // in this order from address 0
  std::vector<Placement> placements;

  // Each input and each output has exactly one.
  [[nodiscard]] const Placement& of(int variable) const;
  // The statement that declares it: "layout grid 2, 2".
  [[nodiscard]] std::string statement() const;
};

}  // namespace ringsim
