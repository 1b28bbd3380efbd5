// Registers, memory and executed instructions under the names that the kernel gave them.
#pragma once

#include <string>
#include <vector>

#include "isa/program/controller.hpp"

namespace ringsim {

// The indices of `count` words from `offset` on in an array of this shape: "[2][0..4]". Words that
// are no run of rows are counted from the start, as in "{5..9}".
std::string subscripts(const std::vector<Int>& shape, Int offset, Int count);

// By the names in sight at a statement: "A[2]", "rc[0][1]". The constant registers are "0" and "1".
std::string memory_name(const Program& program, int statement, Int address, Int count);
std::string register_name(const Program& program, int statement, int first, Int count);

// As the kernel could have written it: "load rb[0], B[j][0][0][0]".
std::string instruction_text(const Program& program, int statement, const Instruction& in);
// The same with the operands that it had when it was executed: "load rb[0], B[2][0][0][0]".
std::string named_text(const Program& program, const Step& step);

// "systolic.ring:14", without the file's folder.
std::string short_place(const Sources& sources, Position position);

// What follows `by` in a shift.
std::string route_text(const Program& program, const Instruction& shift);

}  // namespace ringsim
