// A stage of compiling a block. A node has more registers than the host, so the host's act as a
// cache of the rows. When they are full, the row that is needed last makes room (Belady's rule).
#pragma once

#include <vector>

#include "sim/model/exec/compiler/lowering.hpp"

namespace ringsim {

// The same work on host registers, which hold nothing before or after it. Of the rows, only those
// that are `wanted` are sure to be up to date in the end.
std::vector<Primitive> allocate(const std::vector<Primitive>& primitives,
                                const std::vector<bool>& wanted, int registers);

// Whether each row is read before it is written.
std::vector<bool> inputs_of(const std::vector<Primitive>& primitives, std::size_t rows);

}  // namespace ringsim
