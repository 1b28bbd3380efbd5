// Limits on what a run may use, for whoever grades a kernel.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/model/timing/counts.hpp"

namespace ringsim {

constexpr std::array<std::string_view, 4> budget_names{"shifts", "words", "cycles", "memory"};

struct Budget {
  std::string name;  // one of budget_names
  Int limit = 0;
  Int used = 0;

  [[nodiscard]] bool met() const { return used <= limit; }
};

// The setting is NAME=N.
void add_budget(std::vector<Budget>& budgets, const std::string& setting);

// Fills in what a run used.
std::vector<Budget> spent(std::vector<Budget> budgets, const Counts& total, Int memory_words);

bool all_met(std::span<const Budget> budgets);

}  // namespace ringsim
