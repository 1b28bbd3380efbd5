// All that a user says about one run.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>

#include "isa/base/source.hpp"
#include "sim/model/machine/machine.hpp"
#include "sim/model/timing/counts.hpp"
#include "sim/task/check/check.hpp"
#include "sim/task/run/budget.hpp"

namespace ringsim {

struct Kernel {
  std::string name;  // "matmul/cannon", or a file's path
  SourceFile source;
};

struct Request : Settings {
  Kernel kernel;
  Machine machine;
  std::uint64_t seed = 1;

  bool tune = false;
  bool mapping_given = false;    // so it is not open to tuning
  std::set<std::string> chosen;  // the parameters that tuning has set
  // To learn which lines the user's called kernels run by default; see own_lines.hpp.
  bool without_call_parameters = false;

  bool timing_only = false;
  CheckMode check = CheckMode::automatic;
  std::vector<UserArray> expected;
  Int max_cycles = most_cycles;
  std::vector<Budget> budgets;

  // The user's file that a path means in the file `from`, if there is one. Without this function a
  // kernel sees only the built-in library and problems.
  std::function<std::optional<SourceFile>(const std::string& path, const std::string& from)>
      find_include;
};

}  // namespace ringsim
