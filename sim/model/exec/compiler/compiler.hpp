// Turns blocks into host code with asmjit, for x86-64 with AVX2 or AVX-512. A build without asmjit,
// or a system that forbids making code, leaves them to the interpreter. The stages are:
//   lowering      turns each element of an instruction into steps of one host instruction
//   forwarding    in a loop, drops the loads of words that can be read where they lie
//   allocation    uses the host's registers as a cache of the node's
//   prefetching   in a loop, asks for the words of later passes
//   emitter       writes the instructions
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
  // Quicker, but a plain pass must come before its passes, and another after them. `reuse` must
  // hold for those two as well.
  Routine loop(const Block& block, Reuse reuse);

  [[nodiscard]] int routines() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ringsim
