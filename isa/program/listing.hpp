// A program as text, the way the controller sees it.
#pragma once

#include <string>

#include "isa/program/program.hpp"

namespace ringsim {

// One statement, without indentation.
std::string statement_text(const Program& program, int statement);

// Parameters, arrays and every statement, each beside its source line.
std::string listing(const Program& program);

}  // namespace ringsim
