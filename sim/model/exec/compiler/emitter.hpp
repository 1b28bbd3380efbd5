// Writes the x86-64 instructions of a routine.
#pragma once

#include <asmjit/core.h>

#include <vector>

#include "sim/model/exec/compiler/forwarding.hpp"

namespace ringsim {

struct Encoding {
  int width = 1;  // of a gang
  bool avx512 = false;
  int rows = 0;       // a row from this number on stands for one of Code::words
  int arguments = 0;  // of one pass
};

// `code` is on host registers. Returns false if asmjit refused an instruction.
bool emit_routine(asmjit::CodeHolder& holder, const Code& code, const Encoding& encoding);

}  // namespace ringsim
