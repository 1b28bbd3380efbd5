// Turns blocks into host code with asmjit, for x86-64 with AVX2 or AVX-512. A build without asmjit,
// or a system that forbids making code, leaves them to the interpreter.
#pragma once

#include <memory>

#include "sim/model/exec/fast/block.hpp"

namespace ringsim {

// A loop's routine prefetches for passes up to this far ahead. It reads those arguments, so there
// must be room for them after the last pass.
constexpr int prefetch_passes = 32;

bool can_compile();

// Routines last as long as their compiler. It gives a null pointer if it cannot make one.
class Compiler {
 public:
  // With no host registers it compiles nothing.
  Compiler(const Rows& rows, int width, int host_registers);
  ~Compiler();

  // For any passes.
  Routine plain(const Block& block);
  // Quicker, but only for passes between two plain ones. `steady` is that of them all.
  Routine loop(const Block& block, ArgumentSet steady);

  [[nodiscard]] int routines() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ringsim
