// Checks a result whose entries are sums of rounded terms. docs/problems.md derives the bounds.
#pragma once

#include <cmath>
#include <functional>
#include <span>

#include "sim/task/problem/check.hpp"

namespace ringsim {

// An entry as binary64 gives it.
struct Sum {
  double value = 0;
  double magnitude = 0;  // of its terms, added up
  double underflow = 0;  // the error allowed for numbers too small for binary32
  bool overflow = false;

  void add(double term) {
    value += term;
    magnitude += std::abs(term);
  }
};

// Adds up the entries of one row. It is called from several threads.
using RowSums = std::function<void(Int row, std::span<Sum> sums)>;

// `roundings` is the most that a term passes through on its way into an entry.
Check check_sums(const Matrix& result, Int roundings, const RowSums& row_sums, const Host& host);

}  // namespace ringsim
