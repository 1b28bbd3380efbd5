#include "sim/task/check/check.hpp"

#include <algorithm>
#include <set>

#include "sim/task/check/formula_check.hpp"
#include "sim/task/problem/columns.hpp"
#include "sim/task/problem/reader.hpp"
#include "sim/task/problem/transfer.hpp"

namespace ringsim {
namespace {

// A file does not say how its numbers came about, so all are allowed a share of the largest.
Check check_file(const Variable& array, const Matrix& result, const UserArray& file, double bound) {
  const auto named = by_column_names(file, array);
  const Matrix& wanted = *named;
  const double largest = largest_magnitude(wanted);
  Check check;
  check.exact = bound == 0;
  check.bound = bound;
  check.entries = check.compared = array.entries();
  check.files = {file.file};
  for (Int entry = 0; entry < array.entries() && check.passed; ++entry) {
    const float* found = &result.values[entry * array.parts];
    const std::array right{wanted.values[entry * wanted.parts],
                           wanted.parts == 2 ? wanted.values[(2 * entry) + 1] : 0};
    for (int part = 0; part < 2; ++part) {
      const double error = std::abs((part < array.parts ? double{found[part]} : 0) - right[part]);
      check.passed = check.passed && error <= bound * largest;
      if (check.passed) check.max_error = std::max(check.max_error, error);
    }
    if (check.passed) continue;
    check.message = fmt::format("{} is {}, and {} has {}", array.entry_name(entry),
                                entry_text(found, array.parts), file.file,
                                entry_text(right.data(), wanted.parts));
  }
  const auto count = [&](const auto& test) {
    return std::count_if(wanted.values.begin(), wanted.values.end(), test);
  };
  // Numbers that are smaller still are most likely zeros with their rounding errors.
  const auto hidden = [&](float x) {
    return std::abs(x) <= bound * largest && std::abs(x) > 1e-7 * largest;
  };
  if (count(hidden) > count([&](float x) { return std::abs(x) > bound * largest; })) {
    check.blind = fmt::format(
        "most entries of {} are smaller than the error that its largest allows; "
        "give the problem a formula or a smaller 'tolerance'",
        file.file);
  }
  if (check.max_error > 0) check.share = check.max_error / (bound * largest);
  return check;
}

// How far the result may be from a file, as a share of the largest entry. That is the formula's
// bound, unless it was too wide to see a mistake.
double share_for_file(const Check& by_formula, const Matrix& result) {
  if (!by_formula.likely) return by_formula.bound;
  const double largest = largest_magnitude(result);
  const double found = largest > 0 ? by_formula.max_error / largest : 0;
  return std::min(by_formula.bound, Scorecard::widest_share + (2 * found));
}

}  // namespace

void Check::add(const Check& other) {
  if (passed || (doubtful && other.failed())) {
    message = other.message;
    doubtful = other.doubtful;
  }
  if (blind.empty()) blind = other.blind;
  passed = passed && other.passed;
  exact = exact && other.exact;
  likely = likely || other.likely;
  bound = std::max(bound, other.bound);
  max_error = std::max(max_error, other.max_error);
  share = std::max(share, other.share);
  entries += other.entries;
  compared += other.compared;
  files.insert(files.end(), other.files.begin(), other.files.end());
}

void require_comparable(const Problem& problem, const std::vector<UserArray>& expected) {
  std::set<int> seen;
  for (const UserArray& file : expected) {
    const int number = problem.variable_for(file.array, Variable::Role::output);
    const Variable& array = problem.variable(number);
    if (!seen.insert(number).second) {
      throw option_error("--expect is given twice for {}; give it once", array.name);
    }
    if (const auto mismatch = shape_mismatch(*by_column_names(file, array), array)) {
      throw option_error("--expect: {} ({}) {}", array.name, file.file, *mismatch);
    }
  }
}

double check_bytes(const Problem& problem, int variable) {
  const Variable& array = problem.variable(variable);
  if (array.role == Variable::Role::input) return 0;
  const auto words = [&](int number) {
    return static_cast<double>(problem.variable(number).entries() * array.parts);
  };
  if (const auto& form = array.product) {
    const double left = form->left_transposed ? words(form->left) : 0;
    return sizeof(float) * (left + (array.parts == 2 ? 3 : 1) * words(form->right));
  }
  double each = array.sorted ? 4 * sizeof(double) : 0;
  if (array.role == Variable::Role::output) each = sizeof(Spot);  // for a sample
  for (const Source& source : problem.formulas->graph.sources) {
    const bool kept = source.channel == 0 || !problem.tolerance_of_largest;
    if (source.array == variable && source.part == 0 && kept) each += sizeof(double);
  }
  return each * words(variable);
}

std::optional<Check> check_outputs(const Problem& problem, const Layout& layout,
                                   const Inputs& inputs, const Outputs& outputs,
                                   const CheckSettings& settings, const Host& host) {
  constexpr double file_tolerance = 1e-5;
  Evaluation evaluation(*problem.formulas, inputs, host, !problem.tolerance_of_largest);
  Check all;
  for (const auto& [number, result] : outputs) {
    const Variable& array = problem.variable(number);
    Check check;
    if (array.formula) {
      check =
          check_formula({problem, layout.of(number), inputs, evaluation, result, host}, settings);
    }
    for (const UserArray& file : settings.expected) {
      if (problem.variable_for(file.array, Variable::Role::output) != number) continue;
      const double bound = array.formula ? std::max(file_tolerance, share_for_file(check, result))
                                         : problem.tolerance.value_or(file_tolerance);
      check.entries = check.compared = 0;
      check.add(check_file(array, result, file, bound));
    }
    all.add(check);
    if (!check.files.empty()) continue;
    (array.formula ? all.without_file : all.unchecked).push_back(array.name);
  }
  return all.entries > 0 ? std::optional(all) : std::nullopt;
}

Check check_restored(const Variable& input, const Matrix& before, const Matrix& after) {
  Check check;
  const auto differing =
      std::mismatch(before.values.begin(), before.values.end(), after.values.begin()).first;
  if (differing == before.values.end()) return check;
  const Int entry = (differing - before.values.begin()) / before.parts;
  check.passed = false;
  check.message =
      fmt::format("{} is {} after the run, and --restore asks for {}", input.entry_name(entry),
                  entry_text(&after.values[entry * after.parts], after.parts),
                  entry_text(&before.values[entry * before.parts], before.parts));
  return check;
}

}  // namespace ringsim
