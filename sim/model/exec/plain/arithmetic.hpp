// What one node does to its words. Lockstep takes this as a policy, so that the same machine can
// run on numbers or on labels.
#pragma once

#include <cmath>
#include <limits>
#include <stdexcept>

#include "isa/program/controller.hpp"

namespace ringsim {

// Where an operation happens. `step` is null for the first contents of registers and tables.
struct Site {
  const Step* step = nullptr;
  Int node = 0;
  Int element = 0;
};

// Hosts disagree on the sign and payload of a NaN, and no instruction can tell them apart.
inline float canonical(float value) {
  return std::isnan(value) ? std::numeric_limits<float>::quiet_NaN() : value;
}

// One element of an arithmetic instruction's result.
inline float calculate(Opcode opcode, float a, float b = 0, float c = 0) {
  constexpr float one = 1;
  const auto plus = [](float x, float y) { return x + y; };
  const auto minus = [](float x, float y) { return x - y; };
  const auto times = [](float x, float y) { return x * y; };
  const auto over = [](float x, float y) { return x / y; };
  const auto root = [](float x) { return std::sqrt(x); };
  const auto opposite = [](float x) { return -x; };
  const auto least = [](float x, float y) {
    return std::isnan(x) || x < y || (x == y && std::signbit(x)) ? x : y;
  };
  switch (opcode) {
#define ARITHMETIC(name, format, form, meaning, value) \
  case Opcode::name: return canonical(value);
#define INSTRUCTION(name, ...) case Opcode::name:
#include "isa/instructions.def"
    break;
  }
  throw std::logic_error("the instruction is not arithmetic");
}

// Another kind of word specialises this, or gives Lockstep a class with the same five members.
template <class Word>
struct Arithmetic;

template <>
struct Arithmetic<float> {
  // The result of `set` or `node`, or the first contents of a register or a table.
  static float number(float value, const Site& /*site*/) { return value; }

  // One for each arithmetic Form: multiply_add, function and choice.
  static float multiply_add(Opcode opcode, float a, float b, float c, const Site& /*site*/) {
    return calculate(opcode, a, b, c);
  }
  static float reciprocal(Opcode opcode, float a, const Site& /*site*/) {
    return calculate(opcode, a);
  }
  static float choose(Opcode opcode, float a, float b, const Site& /*site*/) {
    return calculate(opcode, a, b);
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
