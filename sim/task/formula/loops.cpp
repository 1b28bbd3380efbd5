#include "sim/task/formula/loops.hpp"

#include <algorithm>
#include <array>

#include "isa/base/vector_targets.hpp"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/task/formula/loops.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ringsim::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The compiler vectorises this loop. `out` is `a` in a total, and else apart from the operands.
void calculate_all(Op op, double* out, const double* a, const double* b, const double* c,
                   int count) {
  with_function(op, [&](const auto& function) HWY_ATTR {
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (int i = 0; i < count; ++i) out[i] = function(a[i], b[i], c[i]);
  });
}

double join_all(Op op, double total, const double* terms, int count) {
  with_function(op, [&](const auto& function) HWY_ATTR {
    for (int i = 0; i < count; ++i) total = function(total, terms[i], 0);
  });
  return total;
}

void count_up(double* out, double first, double step, int count) {
  for (int i = 0; step == 0 && i < count; ++i) out[i] = first;
  for (int i = 0; step != 0 && i < count; ++i) out[i] = first + (step * i);
}

bool counts_up(const double* numbers, double step, int count) {
  Int others = 0;
  for (int i = 1; i < count; ++i) others += numbers[i] != numbers[i - 1] + step ? 1 : 0;
  return others == 0;
}

void load_all(double* out, const SourceWords& words, Int first, Int stride, int count) {
  const auto load = [&](const auto* from) HWY_ATTR {
    for (int i = 0; i < count; ++i) out[i] = from[first + (i * stride)];
  };
  words.narrow != nullptr ? load(words.narrow) : load(words.wide);
}

void gather_all(double* __restrict out, const SourceWords& words, const double* index, int count) {
  for (int i = 0; i < count; ++i) out[i] = words.at(index[i]);
}

#if (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2) || (HWY_ARCH_ARM_A64 && HWY_TARGET < HWY_EMU128)
constexpr bool host_fuses = true;
#else
constexpr bool host_fuses = false;
#endif

// a * b + c, rounded once. Rounding to binary64 first does no harm, unless that lands half way
// between two binary32 numbers, or among the subnormal ones. The library's function is slow.
[[maybe_unused]] float fused(float a, float b, float c) {
  const double product = double{a} * b;
  const double sum = product + c;
  const bool risky = (__builtin_bit_cast(std::uint64_t, sum) << 35U) == std::uint64_t{1} << 63U ||
                     std::abs(sum) < 0x1p-126;
  return risky && (sum - c != product || sum - product != c) ? std::fma(a, b, c) : to_binary32(sum);
}

// The sums of a patch fill the registers: 32 with AVX-512, and else 16.
template <class Number>
struct PatchSums {
  using Tag = hn::CappedTag<Number, 64 / sizeof(Number)>;
  static constexpr int width = hn::MaxLanes(Tag());
  static constexpr int rows = width * sizeof(Number) == 64 ? 8 : 4;
  static constexpr int vectors = width < 4 ? 4 / width : 3;
  static constexpr int columns = vectors * width;
  hn::Vec<Tag> sums[rows * vectors];

  // An implicit constructor would not be built for the target's instructions.
  HWY_INLINE PatchSums() {
    each([](auto& sum, int, int) HWY_ATTR { sum = hn::Zero(Tag()); });
  }

  // Calls work(sum, row, column) for each vector. With a loop, the sums would leave the registers.
  template <int i = 0, class Work>
  HWY_INLINE void each(const Work& work) {
    work(sums[i], i / vectors, i % vectors * width);
    if constexpr (i + 1 < rows * vectors) each<i + 1>(work);
  }

  HWY_INLINE void add(const Number* left, const Number* right, Int from, Int end) {
    for (Int k = from; k < end; ++k) {
      each([&](auto& sum, int row, int column) HWY_ATTR {
        const Number a = left[(row * patch_depth) + k];
        const Number* b = right + (k * columns) + column;
        if constexpr (host_fuses || std::is_same_v<Number, double>) {
          sum = hn::MulAdd(hn::Set(Tag(), a), hn::LoadU(Tag(), b), sum);
        } else {
          std::array<float, width> lanes{};
          hn::StoreU(sum, Tag(), lanes.data());
          for (int i = 0; i < width; ++i) lanes[i] = fused(a, b[i], lanes[i]);
          sum = hn::LoadU(Tag(), lanes.data());
        }
      });
    }
  }
};

void add_exactly(double* sums, Int pitch, const double* left, const double* right, Int depth) {
  const PatchSums<double>::Tag tag;
  PatchSums<double> patch;
  const auto at = [&](int row, int column) { return sums + (row * pitch) + column; };
  patch.each([&](auto& sum, int i, int j) HWY_ATTR { sum = hn::LoadU(tag, at(i, j)); });
  patch.add(left, right, 0, depth);
  patch.each([&](auto& sum, int i, int j) HWY_ATTR { hn::StoreU(sum, tag, at(i, j)); });
}

void add_roughly(float* sums, Int pitch, const float* left, const float* right, Int depth) {
  using Floats = PatchSums<float>;
  const Floats::Tag tag;
  for (int i = 0; i < Floats::rows; ++i) {
    for (int j = 0; j <= Floats::columns; j += 16) __builtin_prefetch(sums + (i * pitch) + j);
  }
  alignas(64) float so_far[Floats::rows][Floats::columns] = {};
  for (Int from = 0; from < depth; from += HostLoops::short_sum) {
    Floats patch;
    patch.add(left, right, from, std::min(depth, from + HostLoops::short_sum));
    patch.each([&](auto& sum, int i, int j)
                   HWY_ATTR { hn::Store(sum + hn::Load(tag, &so_far[i][j]), tag, &so_far[i][j]); });
  }
  for (int i = 0; i < Floats::rows; ++i) {
    for (int j = 0; j < Floats::columns; ++j) sums[(i * pitch) + j] += so_far[i][j];
  }
}

DotProduct dot_of(const float* a, const float* b, Int count) {
  constexpr int side_by_side = 32;
  std::array<double, side_by_side> values{}, magnitudes{};
  const auto add = [&](Int from, Int terms) HWY_ATTR {
    for (Int i = 0; i < terms; ++i) {
      const double term = double{a[from + i]} * b[from + i];
      values[i] += term;
      magnitudes[i] += std::abs(term);
    }
  };
  Int k = 0;
  for (; k + side_by_side <= count; k += side_by_side) add(k, side_by_side);
  add(k, count - k);
  DotProduct dot;
  for (int i = 0; i < side_by_side; ++i)
    dot = {dot.value + values[i], dot.magnitude + magnitudes[i]};
  return dot;
}

}  // namespace

HostLoops loops_of_target() {
  const PatchLoop<double> exact{add_exactly, PatchSums<double>::rows, PatchSums<double>::columns};
  const PatchLoop<float> rough{add_roughly, PatchSums<float>::rows, PatchSums<float>::columns};
  return {calculate_all, join_all, count_up, counts_up, load_all, gather_all, exact, rough, dot_of};
}

}  // namespace ringsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ringsim {

HWY_EXPORT(loops_of_target);

HostLoops host_loops() { return HWY_DYNAMIC_DISPATCH(loops_of_target)(); }

}  // namespace ringsim
#endif
