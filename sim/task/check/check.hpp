// This folder checks a result, from the problem's arrays alone. It shares no code with the nodes.
//
// The host works each output's formula out in binary64, with a bound on what rounding could do to
// it. A Scorecard compares the words, and one beyond its bound fails. Where the bound is too wide
// to see a mistake, a word must also be within the error that rounding is likely to make
// (likely_error.hpp), or it is doubtful. formula_check.hpp has these steps. Matrix products have a
// faster way to the same verdict (product.hpp). docs/problems.md states the rules.
#pragma once

#include <array>
#include <map>
#include <string>

#include "sim/task/formula/evaluation.hpp"
#include "sim/task/problem/layout.hpp"

namespace ringsim {

struct Check {
  bool passed = true;
  // It has not passed, yet may be right: an entry is further off than rounding is likely to take
  // it, and within the worst case.
  bool doubtful = false;
  bool exact = true;     // the result had to be equal, and not only within the bound
  bool likely = false;   // the bound was too wide, so some entries were held to the likely error
  double bound = 0;      // the error allowed, as a share of the sum of the terms' magnitudes
  double max_error = 0;  // absolute, among the entries that passed
  double share = 0;      // the largest error as a share of its entry's bound
  Int entries = 0;       // of the outputs that were checked
  Int compared = 0;      // fewer, if a sample stood for them
  std::string message;   // names the first wrong entry, or the doubtful one and how to settle it
  std::string blind;     // why a wrong result could pass, and what to do, if one could
  std::vector<std::string> files;         // that the result was compared with
  std::vector<std::string> without_file;  // outputs that only their formula checks
  std::vector<std::string> unchecked;     // outputs with neither a formula nor a file

  [[nodiscard]] bool failed() const { return !passed && !doubtful; }
  [[nodiscard]] std::string_view verdict() const {
    return passed ? "passed" : doubtful ? "doubtful" : "failed";
  }

  // As if one check had done both. The first failure stays, and comes before a doubt.
  void add(const Check& other);
};

enum class CheckMode : std::uint8_t { automatic, all, none };
constexpr std::array<std::string_view, 3> check_mode_names{"auto", "all", "none"};

// By ProblemFormulas::variables.
using Outputs = std::map<int, Matrix>;

struct CheckSettings {
  CheckMode mode = CheckMode::automatic;
  double run_work = 0;  // the elements that the run computed, on all nodes together
  std::vector<UserArray> expected{};
};

// Refuses a file that is for no output, or that has another shape.
void require_comparable(const Problem& problem, const std::vector<UserArray>& expected);

// The host memory that checking an array takes, beside the arrays themselves.
double check_bytes(const Problem& problem, int variable);

// Nothing if no output has a formula or a file.
std::optional<Check> check_outputs(const Problem& problem, const Layout& layout,
                                   const Inputs& inputs, const Outputs& outputs,
                                   const CheckSettings& settings, const Host& host);

// Whether an input is back in its place as it was.
Check check_restored(const Variable& input, const Matrix& before, const Matrix& after);

}  // namespace ringsim
