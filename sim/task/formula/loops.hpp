// The host's inner loops, built once for each vector instruction set and chosen at run time. Each
// gives the same bits with every set.
#pragma once

#include "isa/base/error.hpp"
#include "sim/task/formula/operation.hpp"

namespace ringsim {

// Where the words of a Source are: at one of the pointers, `pitch` apart.
struct SourceWords {
  const float* narrow = nullptr;
  const double* wide = nullptr;
  Int count = 0;
  Int pitch = 1;
};

struct HostLoops {
  // out[i] = calculate(op, a[i], b[i], c[i]).
  void (*calculate)(Op op, double* out, const double* a, const double* b, const double* c,
                    int count) = nullptr;

  void (*fill)(double* out, double value, int count) = nullptr;
  // out[i] = first + i.
  void (*count_up)(double* out, double first, int count) = nullptr;

  // out[i] is the word index[i], or NaN if there is none.
  void (*load)(double* out, const SourceWords& words, const double* index, int count) = nullptr;

  // tile[row][column] += left[k][row] * right[k][column] for each k in 0..depth, in that order.
  // The factors are binary32 numbers, so no product rounds.
  void (*multiply_tile)(double* tile, const double* left, const double* right, Int depth) = nullptr;
  int tile_rows = 4;  // each is a multiple of 4
  int tile_columns = 4;

  // The sum of |a[k] * b[k]|.
  double (*magnitude)(const float* a, const float* b, Int count) = nullptr;
};

HostLoops host_loops();

}  // namespace ringsim
