// Checks a result from the matrices alone. This shares no code with the simulated nodes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "isa/base/host.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

struct Check {
  bool passed = true;
  bool exact = true;     // the result had to be equal, and not only within the bound
  double bound = 0;      // the error allowed, as a share of the sum of the terms' magnitudes
  double max_error = 0;  // absolute, among the entries that passed
  std::string message;   // names the first wrong entry
};

// `exact` is for integer operands whose sums cannot round. docs/report.md states the bound.
Check check_product(const Matrix& a, const Matrix& b, const Matrix& c, bool exact,
                    const Host& host);

// Names an entry in which an operand differs from what it was.
std::optional<std::string> first_change(std::string_view name, const Matrix& before,
                                        const Matrix& after);

}  // namespace ringsim
