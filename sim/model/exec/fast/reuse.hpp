// Looks at the addresses of a run of passes, so that compiled code can be made to suit them.
#pragma once

#include <span>

#include "sim/model/exec/fast/block.hpp"

namespace ringsim {

std::vector<Hazard> hazards_of(const Block& block);

// The block has its hazards. `arguments` holds those of one pass after those of the other.
Reuse reuse_of(const Block& block, std::span<const Int> arguments);

}  // namespace ringsim
