// A machine's C(a) for every stride.
#pragma once

#include <string>

#include "sim/model/machine/machine.hpp"

namespace ringsim {

std::string costs_text(const Machine& machine);
std::string costs_json(const Machine& machine);
std::string costs_csv(const Machine& machine);

}  // namespace ringsim
