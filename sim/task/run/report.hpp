// All that is known of a finished run. Text, JSON and CSV print this one struct.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/task/problem/check.hpp"
#include "sim/task/run/plan.hpp"

namespace ringsim {

struct Phase {
  std::string name;
  Counts counts;
};

struct Efficiency {
  double of_peak = 0;
  double ceiling = 0;
  double of_ceiling = 0;
};

struct Report {
  std::string kernel;
  Machine machine;
  Problem problem;
  std::string layout;
  Size padded;
  std::optional<std::uint64_t> seed;  // if the operands were generated
  std::string a_file, b_file;         // if not
  std::vector<std::pair<std::string, Constant>> parameters;

  Counts total;
  std::vector<Phase> phases;  // those that issued anything
  double seconds = 0;
  Int flops = 0;
  double gflops = 0;  // a second
  double peak_gflops = 0;
  Efficiency efficiency;
  double matrices_moved = 0;
  Int memory_words = 0;
  std::optional<Check> check;  // nothing if no data was touched, or there is no problem
  std::vector<Budget> budgets;
};

// Leaves the check to the caller.
Report make_report(const Request& request, const Plan& plan, const Timing& timing);

// Whether the run calls for exit status 0.
bool succeeded(const Report& report);

}  // namespace ringsim
