// The loops that are built once for each vector instruction set and chosen at run time.
#pragma once

#include <span>
#include <string_view>

#include "sim/model/exec/fast/block.hpp"
#include "sim/model/exec/fast/shift.hpp"

namespace ringsim {

// The passes through a block for which its terms are wanted.
struct Passes {
  std::span<const Int> variables;  // in the first pass
  int counter = -1;                // the variable that rises by one with each pass, or -1
  int count = 1;                   // at most column_size
};

struct Vectors {
  int width = 1;           // nodes in a gang: 1, 4, 8 or 16
  int host_registers = 0;  // for compiled code: 32 with AVX-512, 16 with AVX2, else none

  // Fills columns[column][pass], but for column 0.
  void (*evaluate)(const ColumnTerms& terms, const Passes& passes, TermColumn* columns) = nullptr;
  // Does what a Routine does, without host code.
  void (*interpret)(const Block& block, float* rows, float* memory, const Int* arguments,
                    Int passes) = nullptr;
  void (*shift)(const ShiftBatch& batch, std::size_t piece, float* buffer) = nullptr;
};

// `target` is one of vector_targets(), or empty for the best.
Vectors choose_vectors(std::string_view target, Int nodes, bool compile);

}  // namespace ringsim
