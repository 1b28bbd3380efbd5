// The faults of memory accesses, worded once for every way of executing a program.
#pragma once

#include "isa/controller.hpp"

namespace ringsim {

// Throws unless all the words that the step moves lie in the program's memory.
void check_range(const Program& program, const Step& step);

// `node` would load, or receive in a shift, the unwritten word that is `element` of the burst.
Error unwritten_fault(const Program& program, const Step& step, Int element, Int node);

}  // namespace ringsim
