// The ring at one moment: which block of which matrix lies where, and how far C has come.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/inspect/labels/labeller.hpp"

namespace ringsim {

// What one block of memory holds on one node.
struct Piece {
  enum class Kind : std::uint8_t {
    unwritten,
    numbers,   // nothing of the operands: zeros, padding or constants
    a,         // a block of the first input
    b,         // of another input
    c,         // sums on their way to a block of an output
    mixed,     // words of several blocks
    computed,  // something else that depends on the operands
  };

  Kind kind = Kind::unwritten;
  int variable = -1;  // for a, b and c: the array, and its block, counted in blocks
  Cell block{};
  Int terms = 0;  // for c: how many all its entries have, of those `due`; a product counts blocks
  Int due = 0;
  bool wrong = false;  // for c: an entry holds a term that is not due, or one too often
  std::string text{};  // "A[2,3]", "C[2,1] 2/4", "C[2,1] 3/4!", "0", "mixed", "?" or "."
};

// The same block of memory on every node.
struct PictureRow {
  std::string array;
  Int slot = 0;      // the block's number in the array
  std::string name;  // as the kernel would write it: "A[2]" or "copies[0][3]"
  Int address = 0;
  Int words = 0;
  std::vector<Piece> nodes;
};

struct Picture {
  Int terms = 0;                 // the block products that make up a block of C
  std::vector<PictureRow> rows;  // of the arrays that are in sight, in the order of memory
};

// The words of an array that make one row of a picture.
Int picture_block_words(const Plan& plan, const Array& array);

// `statement` says which arrays are in sight. Without labels, all that is written is `numbers`.
Picture ring_picture(const Plan& plan, const LabelledNodes& nodes, int statement);

// The products of real numbers that have been formed for each block of C, wherever they now are.
struct ResultPicture {
  Cell blocks;  // without the padding; none if there are no labels or the problem is no product
  std::vector<Int> formed;  // row by row
  std::vector<Int> due;
};

ResultPicture result_picture(const LabelledNodes& nodes);

}  // namespace ringsim
