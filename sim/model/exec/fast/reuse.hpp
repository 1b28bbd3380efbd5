// Finds the words that a run of passes only reads, which compiled code may then read in place.
#pragma once

#include <span>

#include "sim/model/exec/fast/block.hpp"

namespace ringsim {

// The arguments through which these passes load only words that none of them stores to.
ArgumentSet steady_arguments(const Block& block, std::span<const Int> arguments);

}  // namespace ringsim
