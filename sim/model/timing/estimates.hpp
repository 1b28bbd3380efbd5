// What is known of a program's expressions before it runs: the range of each, and how it changes
// from one iteration of a loop to the next.
#pragma once

#include <limits>
#include <vector>

#include "isa/program/program.hpp"

namespace ringsim {

constexpr double unbounded = std::numeric_limits<double>::infinity();
constexpr double uneven = std::numeric_limits<double>::quiet_NaN();

struct Estimate {
  double least = -unbounded;
  double greatest = unbounded;
  int counter = -1;  // of the innermost loop that it depends on
  double slope = 0;  // what it gains in each iteration of that loop, or `uneven`

  [[nodiscard]] bool bounded() const;
  [[nodiscard]] double slope_in(int loop_counter) const {
    return counter == loop_counter ? slope : 0;
  }
  // Forgets the figures that a double may have rounded.
  [[nodiscard]] Estimate exact() const;
};

class Estimates {
 public:
  explicit Estimates(const Program& program);

  [[nodiscard]] Estimate of(Expr expr) const;
  // Whether its last operation may overflow, divide by zero or leave the range of an index.
  [[nodiscard]] bool may_fault(Expr expr) const;
  // The `let` or the loop that sets the variable.
  [[nodiscard]] const Statement* definition(Int variable) const { return definitions_[variable]; }

 private:
  [[nodiscard]] Estimate of_variable(int variable) const;
  [[nodiscard]] Estimate of(const Term& term) const;

  const Expressions& expressions_;
  std::vector<const Statement*> definitions_;  // by variable
  std::vector<Estimate> lists_;                // of any entry
  std::vector<Estimate> terms_;
};

}  // namespace ringsim
