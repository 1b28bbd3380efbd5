// Takes the place of compiler.cpp in a build without asmjit.
#include "sim/model/exec/compiler/compiler.hpp"

namespace ringsim {

struct Compiler::State {
  int routines = 0;
};

bool can_compile() { return false; }

Compiler::Compiler(const Rows& /*rows*/, int /*width*/, int /*host_registers*/)
    : state_(std::make_unique<State>()) {}

Compiler::~Compiler() = default;

Routine Compiler::plain(const Block& /*block*/) { return nullptr; }

Routine Compiler::loop(const Block& /*block*/, Reuse /*reuse*/) { return nullptr; }

int Compiler::routines() const { return state_->routines; }

}  // namespace ringsim
