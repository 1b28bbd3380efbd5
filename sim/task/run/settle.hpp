// Fills in what a request leaves open about its problem, and refuses what contradicts itself.
#pragma once

#include <string>

#include "sim/task/run/request.hpp"

namespace ringsim {

// For the statement `problem NAME`.
Problem settle_problem(const Request& request, const std::string& name);

}  // namespace ringsim
