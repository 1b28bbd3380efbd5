// All that is known of a finished run. Text, JSON and CSV print this one struct.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/task/check/check.hpp"
#include "sim/task/run/plan.hpp"

namespace ringsim {

struct Phase {
  std::string name;
  Counts counts;
};

struct Efficiency {
  double of_peak = 0;
  double ceiling = 0;  // of_peak if only the busier of the pipeline and the port set the pace
  double of_ceiling = 0;
};

struct Report {
  std::string kernel;
  Machine machine;
  Problem problem;
  std::optional<Layout> layout;
  bool block_tuned = false;
  std::optional<std::vector<std::string>> tuned;  // the plan's choices, under --tune
  std::optional<std::uint64_t> seed;              // if the inputs were generated
  std::vector<std::string> files;                 // if not, one for each
  NamedConstants parameters;
  std::vector<std::string> notes;  // the kernel's own

  Counts total;
  std::vector<Phase> phases;  // those that issued anything
  double seconds = 0;
  Int flops = 0;
  double gflops = 0;  // a second
  double peak_gflops = 0;
  Efficiency efficiency;
  double padding = 0;         // the share of the arithmetic that is spent on it
  double matrices_moved = 0;  // words, in shares of the first input
  double matrix_steps = 0;    // the same, with each word counted C(a) times
  Int memory_words = 0;
  bool timing_only = false;
  CheckMode check_mode = CheckMode::automatic;
  std::optional<Check> check;  // nothing if nothing was checked
  std::vector<Budget> budgets;

  // The fewest words that any kernel moves, or 0 if the problem gives no lower bound.
  [[nodiscard]] Int least_words() const {
    return std::llround(std::ceil(problem.lower_bound.value_or(0)));
  }

  // The words moved, as a multiple of those.
  [[nodiscard]] std::optional<double> of_bound() const {
    if (least_words() == 0) return std::nullopt;
    return static_cast<double>(total.shifts.words) / static_cast<double>(least_words());
  }

  // The mean of C(a) over all the words that are moved.
  [[nodiscard]] double distance() const {
    if (total.shifts.words == 0) return 0;
    return total.shifts.word_steps() / static_cast<double>(total.shifts.words);
  }

  // The cycles in which the pipeline works behind a shift, and so counts as `shift`.
  [[nodiscard]] Int hidden_arithmetic() const {
    return total.pipeline_busy - total.causes[Cause::arithmetic];
  }

  // The share of the link's cycles that passed in the background.
  [[nodiscard]] double hidden_share() const {
    if (total.shifts.cycles == 0) return 0;
    return static_cast<double>(total.hidden_shift_cycles()) /
           static_cast<double>(total.shifts.cycles);
  }
};

// What came of a kernel in a comparison or a sweep.
struct Attempt {
  std::string kernel;
  std::optional<Machine> machine;  // unless it failed at that
  std::optional<Report> report;
  std::optional<Error> error;  // if there is no report
};

// Leaves the check to the caller.
Report make_report(const Request& request, const Plan& plan, const Timing& timing);

// Whether the run calls for exit status 0.
bool succeeded(const Report& report);

}  // namespace ringsim
