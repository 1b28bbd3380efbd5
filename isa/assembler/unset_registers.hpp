// Finds the registers that a piece of a program expects to start at zero.
#pragma once

#include <optional>
#include <span>

#include "isa/program/program.hpp"

namespace ringsim {

// A `set` that clears the registers from `first` on which the statements may read before they write
// them. Nothing if there are none.
std::optional<Instruction> clear_unset_registers(std::span<const Statement> statements, int first);

}  // namespace ringsim
