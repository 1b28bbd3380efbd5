// The faults of memory accesses, worded once for every way of executing a program.
#pragma once

#include "isa/program/controller.hpp"

namespace ringsim {

// Throws unless all the words that the step moves lie in the program's memory.
void check_range(const Program& program, const Step& step);

// `node` would load, or receive in a shift, the unwritten word that is `element` of the burst.
Error unwritten_fault(const Program& program, const Step& step, Int element, Int node);

// The step would read or write a word that the shift started at `statement` has yet to deliver, or
// else to send.
Error in_flight_fault(const Program& program, const Step& step, Int address, bool writes,
                      int statement, bool arriving);

}  // namespace ringsim
