// The steps of checking one output against its formula.
#pragma once

#include "sim/task/check/check.hpp"
#include "sim/task/check/scorecard.hpp"

namespace ringsim {

// An output as the nodes have left it, and all that its check goes by.
struct CheckedOutput {
  const Problem& problem;
  const Placement& placement;
  const Inputs& inputs;
  Evaluation& evaluation;
  const Matrix& result;
  const Host& host;
  const Variable& array = problem.variable(placement.variable);
};

// formula_check.cpp: all the steps.
Check check_formula(const CheckedOutput& output, const CheckSettings& settings);

// sample.cpp: the entries that `--check auto` compares, in rising order. None stands for all.
std::vector<Int> sample_of(const CheckedOutput& output, double run_work);

// verdict.cpp: what the compared words come to, after a closer look at the suspects.
Check verdict_on(const CheckedOutput& output, Scorecard card);

// The real or the imaginary parts of the entries that an evaluator has just worked out.
inline Dues dues_in(const Evaluator& evaluator, int part) {
  const std::size_t first = part * stored_fields.size();
  return {evaluator.result(first), evaluator.result(first + 1), evaluator.result(first + 2),
          evaluator.result(first + 3)};
}

// Infinities and NaN do not count.
double largest_magnitude(const Matrix& matrix);

// An entry with nine digits, which tell binary32 numbers apart.
template <class Number>
std::string entry_text(const Number* entry, int parts) {
  if (parts == 1) return fmt::format("{:.9g}", entry[0]);
  return fmt::format("{:.9g}{:+.9g}i", entry[0], entry[1]);
}

}  // namespace ringsim
