// The inputs of a run, and the seeded numbers that generated ones are made of.
#pragma once

#include <cstdint>

#include "sim/task/formula/evaluation.hpp"
#include "sim/task/problem/problem.hpp"

namespace ringsim {

// SplitMix64: the same numbers on every host, and cheap enough for matrices of any size.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += stride;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  // As it will be after so many numbers.
  [[nodiscard]] Random after(Int count) const {
    return Random(state_ + (static_cast<std::uint64_t>(count) * stride));
  }

  // From 0 up to 1, exact in binary32.
  float fraction() { return static_cast<float>(next() >> 40U) / (1U << 24U); }

 private:
  static constexpr std::uint64_t stride = 0x9E3779B97F4A7C15U;
  std::uint64_t state_;
};

// Integers from -8 to 8, or fewer if sums of `terms` products could pass 2^24. None is zero, so
// that no product can go missing unseen, and every sum is exact in whatever order it is taken.
Matrix random_integers(Int rows, Int columns, int parts, Int terms, Random& random,
                       const Host& host = {});

// The user's arrays in the problem's shapes and types, or else seeded ones.
Inputs make_inputs(const Problem& problem, const std::vector<UserArray>& given, std::uint64_t seed,
                   const Host& host = {});

}  // namespace ringsim
