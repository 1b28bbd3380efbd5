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
  const Int* first = nullptr;  // the number of the first, if only some rows of an array are there

  [[nodiscard]] double from_first(double index) const {
    return first != nullptr ? index - static_cast<double>(*first) : index;
  }
  [[nodiscard]] bool has(double index) const {
    return is_index(from_first(index), static_cast<double>(count));
  }
  [[nodiscard]] Int place_of(double index) const {
    return static_cast<Int>(from_first(index)) * pitch;
  }
  [[nodiscard]] double at(double index) const {
    if (!has(index)) return NAN;
    return narrow != nullptr ? narrow[place_of(index)] : wide[place_of(index)];
  }
};

// Adds to a patch of a matrix product, which is as large as the host's registers hold:
// sums[row * pitch + column] += left[row * patch_depth + k] * right[k * columns + column].
constexpr Int patch_depth = 256;  // k is below `depth`, which is at most this
template <class Number>
struct PatchLoop {
  void (*add)(Number* sums, Int pitch, const Number* left, const Number* right,
              Int depth) = nullptr;
  int rows = 4;
  int columns = 4;  // it divides 48, and is a multiple of 4
};

// A sum of products, and the sum of their magnitudes.
struct DotProduct {
  double value = 0;
  double magnitude = 0;
};

struct HostLoops {
  // out[i] = calculate(op, a[i], b[i], c[i]).
  void (*calculate)(Op op, double* out, const double* a, const double* b, const double* c,
                    int count) = nullptr;
  // total = calculate(op, total, terms[i]) for each i in turn.
  double (*join)(Op op, double total, const double* terms, int count) = nullptr;

  // out[i] = first + i * step, and whether some numbers are like that.
  void (*count_up)(double* out, double first, double step, int count) = nullptr;
  bool (*counts_up)(const double* numbers, double step, int count) = nullptr;

  // out[i] is the word at the place first + i * stride.
  void (*load)(double* out, const SourceWords& words, Int first, Int stride, int count) = nullptr;
  // out[i] = words.at(index[i]).
  void (*gather)(double* out, const SourceWords& words, const double* index, int count) = nullptr;

  // Adds in the order of k. The factors are binary32 numbers, so no product rounds.
  PatchLoop<double> exact;
  // Adds up `short_sum` terms at a time with fused multiply-adds, and then those sums.
  static constexpr Int short_sum = 32;
  PatchLoop<float> rough;

  DotProduct (*dot)(const float* a, const float* b, Int count) = nullptr;
};

HostLoops host_loops();

}  // namespace ringsim
