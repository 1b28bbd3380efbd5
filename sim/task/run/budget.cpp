#include "sim/task/run/budget.hpp"

#include <algorithm>

#include "isa/base/spelling.hpp"

namespace ringsim {
namespace {

std::size_t budget_index(std::string_view name) {
  return std::find(budget_names.begin(), budget_names.end(), name) - budget_names.begin();
}

Budget parse_budget(const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) {
    throw input_error("--budget {}: expected NAME=N, such as shifts=7", setting);
  }
  Budget budget{setting.substr(0, equals)};
  if (budget_index(budget.name) == budget_names.size()) {
    throw input_error("--budget {}: the name must be {}", setting,
                      listed({budget_names.begin(), budget_names.end()}));
  }
  budget.limit = as_integer(setting.substr(equals + 1)).value_or(-1);
  if (budget.limit < 0) {
    throw input_error("--budget {}: the limit must be a whole number, 0 or more", setting);
  }
  return budget;
}

}  // namespace

void add_budget(std::vector<Budget>& budgets, const std::string& setting) {
  Budget budget = parse_budget(setting);
  for (const Budget& earlier : budgets) {
    if (earlier.name != budget.name) continue;
    throw input_error("--budget {} is given twice; give it once", budget.name);
  }
  budgets.push_back(std::move(budget));
}

std::vector<Budget> spent(std::vector<Budget> budgets, const Counts& total, Int memory_words) {
  const std::array used{total.shifts.count, total.shifts.words, total.cycles, memory_words};
  for (Budget& budget : budgets) budget.used = used.at(budget_index(budget.name));
  return budgets;
}

bool all_met(std::span<const Budget> budgets) {
  return std::all_of(budgets.begin(), budgets.end(), [](const Budget& one) { return one.met(); });
}

}  // namespace ringsim
