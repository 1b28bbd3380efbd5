// Turns a request into a program and the problem that it has to solve.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "isa/base/host.hpp"
#include "sim/task/problem/layout.hpp"
#include "sim/task/run/request.hpp"

namespace ringsim {

struct Plan {
  Problem problem;
  std::optional<Layout> layout;  // there is one if the kernel declares a problem
  Program program;
};

// What `include "path"` means in the file named `from`.
SourceFile included_file(const Request& request, const std::string& path, const std::string& from);

// Refuses what cannot run, and says what would. Parameters that the kernel lacks are left to
// check_parameters, since in a comparison they may be meant for another kernel.
Plan make_plan(const Request& request, const Host& host = {});

// Why the kernel's layout rules out this machine or this transposition, if it does. A command that
// chose the kernel itself leaves it out with this note, where make_plan would refuse it.
std::optional<std::string> why_unsuited(const Request& request, const Host& host = {});

// Refuses a parameter of the request that is not among those that the kernels declared.
void check_parameters(const Request& request, const std::vector<std::string>& declared);
std::vector<std::string> parameter_names(const Plan& plan);

}  // namespace ringsim
