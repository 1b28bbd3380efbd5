// What one node does to its words. Lockstep takes this as a policy, so that the same machine can
// run on numbers or on labels.
#pragma once

#include <cmath>
#include <limits>

#include "isa/controller.hpp"

namespace ringsim {

// Where an operation happens. `step` is null for the first contents of the registers.
struct Site {
  const Step* step = nullptr;
  Int node = 0;
  Int element = 0;
};

// Hosts disagree on the sign and payload of a NaN, and no instruction can tell them apart.
inline float canonical(float value) {
  return std::isnan(value) ? std::numeric_limits<float>::quiet_NaN() : value;
}

// Another kind of word specialises this, or gives Lockstep a class with the same four members.
template <class Word>
struct Arithmetic;

template <>
struct Arithmetic<float> {
  // The result of `set` or `node`, or the first contents of a register.
  static float number(float value, const Site& /*site*/) { return value; }

  // madd, msub, nmadd or nmsub.
  static float multiply_add(Opcode opcode, float a, float b, float c, const Site& /*site*/) {
    const float product = a * b;
    switch (opcode) {
      case Opcode::madd: return canonical(product + c);
      case Opcode::msub: return canonical(product - c);
      case Opcode::nmadd: return canonical(c - product);
      default: return canonical(-product - c);
    }
  }

  // recip or rsqrt.
  static float reciprocal(Opcode opcode, float a, const Site& /*site*/) {
    return canonical(1 / (opcode == Opcode::rsqrt ? std::sqrt(a) : a));
  }

  static bool holds(Comparison comparison, float a, float b, const Site& /*site*/) {
    switch (comparison) {
      case Comparison::less: return a < b;
      case Comparison::less_equal: return a <= b;
      case Comparison::equal: return a == b;
      default: return a != b;
    }
  }
};

}  // namespace ringsim
