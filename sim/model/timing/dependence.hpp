// Works out from a program's text which of its variables the timing depends on.
#pragma once

#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

// Loop counts, conditions, strides and lengths always matter. The addresses of a shift matter only
// if it may be a copy onto itself, or if its exchange may send a word twice.
struct Dependence {
  std::vector<bool> matters;     // by variable
  std::vector<bool> may_resend;  // by statement, for the outermost exchanges
};

Dependence dependence_of(const Program& program);

}  // namespace ringsim
