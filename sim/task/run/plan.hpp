// Turns a request into a program and the problem that it has to solve.
#pragma once

#include "isa/base/host.hpp"
#include "isa/program/program.hpp"
#include "sim/task/problem/layout.hpp"
#include "sim/task/run/request.hpp"

namespace ringsim {

// Lines of the user's files that hold an instruction or use a macro, by file and number.
using OwnLines = std::set<std::pair<std::string, int>>;

// What an assembly has met in the user's files and the library; see own_lines.hpp.
struct Reached {
  bool any = false;  // of the user's statements
  OwnLines lines;
  OwnLines shifts_in_loops;            // also in those that have no turns
  std::set<std::string> set_by_calls;  // the names after `with`
  bool sets_parameters = false;        // one of them is a parameter of a kernel of the user's
  std::set<std::string> choices;       // the names in the user's `tune` statements
  std::set<std::string> library_choices;
};

struct Plan {
  Problem problem;
  std::optional<Layout> layout;  // there is one if the kernel declares a problem
  Program program;
  bool block_tuned = false;          // the block was chosen by timing each
  std::vector<std::string> choices;  // what tuning settled, as words of a command line
  Reached own;
};

// Hears how many settings have been tried, and how many are known to wait.
using TuningProgress = std::function<void(Int tried, Int waiting)>;

// Refuses what cannot run, and says what would. Parameters that the kernel lacks are left to
// check_parameters, since in a comparison they may be meant for another kernel.
Plan make_plan(
    const Request& request, const Host& host = {},
    const TuningProgress& progress = [](Int, Int) {});
// Refuses, as make_plan does, a request that cannot fit the nodes. It times none of the choices.
void require_room(const Request& request, const Host& host);

// The kernel's, and then those that only its problem has.
NamedConstants parameters_of(const Plan& plan);
std::vector<std::string> parameter_names(const Plan& plan);

// Refuses a parameter of the request that is not among those that the kernels declared.
// The message also names the options that are not set.
void check_parameters(const Request& request, const std::vector<std::string>& declared,
                      std::vector<std::string> options = {});

}  // namespace ringsim
