// This folder says what a kernel is asked to compute, and where the data lie. A ProblemReader reads
// a problem file for one size and one machine, and gives this Problem and then a Layout.
// operands.hpp makes the inputs, and a Transfer moves arrays between the host and the nodes.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isa/assembler/assemble.hpp"
#include "sim/task/formula/variable.hpp"
#include "sim/task/problem/settings.hpp"

namespace ringsim {

constexpr Int problem_format = 1;

struct Sizes {
  std::vector<std::pair<std::string, Int>> named;  // in the order of --size

  // Reports have the keys m, k and n for every problem. Each is the size or the constant of that
  // name, or else the next size of another name, or else 1.
  static constexpr std::array<std::string_view, 3> classic_names{"m", "k", "n"};
  std::array<Int, 3> classic{};
  std::array<std::string, 3> classic_sources;  // the names that they come from

  [[nodiscard]] std::string text() const;  // "768x768x768"
  [[nodiscard]] Int largest() const;
  // Says whether there is such a size, and it is no larger already.
  bool enlarge(std::string_view name, Int extent);
  friend bool operator==(const Sizes&, const Sizes&) = default;
};

struct Problem {
  std::string name;  // empty for a kernel that declares none, and so has nothing to check
  Sizes size;
  int parts = 1;  // 1 for real numbers, 2 for complex
  Int block = 1;
  bool has_blocks = false;
  Mapping mapping = Mapping::block_cyclic;
  bool restore = false;
  Transpose transpose = Transpose::none;
  NamedConstants parameters;

  Int flops = 0;                      // without the padding; 0 if the problem counts none
  std::optional<double> lower_bound;  // on the words that a node moves
  std::optional<double> tolerance;    // in place of the rounding bound
  bool tolerance_of_largest = false;  // entry, and not of the terms' magnitudes
  std::shared_ptr<const ProblemFormulas> formulas;

  [[nodiscard]] const Variable& variable(int number) const { return formulas->variables[number]; }
  // "matmul 4x4x4", or only the name if it has no sizes.
  [[nodiscard]] std::string title() const {
    return size.named.empty() ? name : name + " " + size.text();
  }
  [[nodiscard]] const std::string& file() const { return formulas->graph.files.files[0].name; }
  // If not, --mapping changes nothing.
  [[nodiscard]] bool heeds_mapping() const;
  // Their numbers, in the order of the file.
  [[nodiscard]] std::vector<int> variables(Variable::Role role) const;
  // The one that a user's file is for. Refuses a name or a place that none has.
  [[nodiscard]] int variable_for(const ArrayName& wanted, Variable::Role role) const;
};

// The names that a kernel's `problem` statement defines.
Constants facts_of(const Problem& problem);

}  // namespace ringsim
