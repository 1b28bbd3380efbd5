// A stage of compiling a loop. The addresses of later passes are known, so their words can be on
// the way to the cache while this pass computes.
#pragma once

#include <vector>

#include "sim/model/exec/compiler/lowering.hpp"

namespace ringsim {

// The body with prefetches spread evenly through it, for all loads but the cached ones.
std::vector<Primitive> with_prefetches(const std::vector<Primitive>& body, const Block& block,
                                       Reuse reuse, int width);

}  // namespace ringsim
