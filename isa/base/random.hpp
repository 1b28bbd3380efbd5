// SplitMix64: the same seeded numbers on every host, and cheap enough for matrices of any size.
#pragma once

#include <cstdint>

namespace ringsim {

// Each bit of the result depends on all bits of the number.
constexpr std::uint64_t scattered(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
  return x ^ (x >> 31U);
}

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() { return scattered(state_ += stride); }

  // From 0 up to 1, exact in binary32.
  float fraction() { return static_cast<float>(next() >> 40U) / (1U << 24U); }

  // As it will be after so many numbers.
  [[nodiscard]] Random after(std::uint64_t count) const {
    return Random(state_ + (count * stride));
  }

 private:
  static constexpr std::uint64_t stride = 0x9E3779B97F4A7C15U;
  std::uint64_t state_;
};

}  // namespace ringsim
