// Shifts, the only instructions in which gangs meet. Words go through a buffer that has all nodes
// side by side. There each node finds its sender either `stride` further on or, if its sub-ring
// wraps round, `period` before that; so two unaligned loads and a blend fill a vector. In a shift
// along the torus's dimensions, the senders of a vector mostly lie in two vectors, which are
// permuted and blended. Otherwise their words are gathered one by one.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/program/controller.hpp"
#include "sim/model/exec/fast/gangs.hpp"
#include "sim/model/exec/written.hpp"

namespace ringsim {

struct Shift {
  const Instruction* instruction = nullptr;
  Int source = 0;
  Int address = 0;
  Int stride = 0;
  int mask = -1;                      // a row, or -1
  std::vector<std::uint32_t> wraps;   // for each node: all bits set if its sub-ring wraps
  std::vector<std::int32_t> senders;  // in place of `wraps`, for a shift along the dimensions
};

// As many of a shift's elements as the buffer holds.
struct ShiftPiece {
  std::size_t shift = 0;
  Int first = 0;
  Int count = 0;
};

// Shifts that follow one another and touch different words, so that threads can share them.
struct ShiftBatch {
  explicit ShiftBatch(const Gangs& gangs);

  [[nodiscard]] bool takes(const Step& step) const;
  void add(const Step& step, int mask);

  const Gangs* gangs;
  Int pitch;        // floats that one word takes in the buffer
  Int piece_words;  // the most words that the buffer holds
  std::vector<Shift> shifts;
  std::vector<ShiftPiece> pieces;
  Int words = 0;          // in all pieces
  Words reach;            // all sources and targets lie within it
  bool in_order = false;  // a shift overlaps its source, so the pieces cannot be shared
};

}  // namespace ringsim
