#include "sim/task/problem/sums.hpp"

#include <algorithm>
#include <vector>

namespace ringsim {
namespace {

void compare_entry(const Matrix& result, Int entry, const Sum& sum, Check& check) {
  const float found = result.values[entry];
  const double error = std::abs(found - sum.value);
  if (error <= (check.bound * sum.magnitude) + sum.underflow) {
    check.max_error = std::max(check.max_error, error);
    return;
  }
  check.passed = false;
  check.message = fmt::format("C[{},{}] is {:.9g}, and should be {:.9g}", entry / result.columns,
                              entry % result.columns, found, sum.value);
  if (sum.overflow) {
    check.message += "; a term overflows binary32, so choose units that make the numbers smaller";
  } else if (std::isnan(found)) {
    check.message += "; a word that is never written reads as nan";
  }
}

}  // namespace

Check check_sums(const Matrix& result, Int roundings, const RowSums& row_sums, const Host& host) {
  Check check;
  check.exact = false;
  // (1 - u)^-n - 1, since a rounded number may also be a divisor.
  check.bound = std::expm1(-static_cast<double>(roundings) * std::log1p(-std::ldexp(1.0, -24)));

  constexpr Int rows_between_polls = 64;
  const Int width = result.columns;
  for (Int first = 0; first < result.rows && check.passed; first += rows_between_polls) {
    const Int rows = std::min(rows_between_polls, result.rows - first);
    std::vector<Sum> sums(rows * width);
    host.parallel(host.threads, [&](int thread) {
      for (Int row = rows * thread / host.threads; row < rows * (thread + 1) / host.threads;
           ++row) {
        row_sums(first + row, std::span(sums).subspan(row * width, width));
      }
    });
    for (Int i = 0; i < std::ssize(sums) && check.passed; ++i) {
      compare_entry(result, (first * width) + i, sums[i], check);
    }
    host.poll(0);
  }
  return check;
}

}  // namespace ringsim
