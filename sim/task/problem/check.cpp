#include "sim/task/problem/check.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

#include "sim/task/problem/operands.hpp"

namespace ringsim {
namespace {

using Residues = std::vector<std::uint64_t>;

// Returns whether all the values are small integers. Those that are not come out as some other.
bool to_integers(const float* values, std::vector<std::int32_t>& integers) {
  constexpr float largest = 1 << 25;
  int wrong = 0;
  for (std::size_t i = 0; i < integers.size(); ++i) {
    integers[i] = static_cast<std::int32_t>(std::abs(values[i]) <= largest ? values[i] : 0);
    wrong |= static_cast<float>(integers[i]) != values[i] ? 1 : 0;
  }
  return wrong == 0;
}

// matrix * vector in integers modulo 2^64. `broken` gains the rows that hold no such integers.
Residues times_vector(const Matrix& matrix, const Residues& vector, std::vector<char>& broken,
                      const Host& host) {
  const int parts = matrix.parts;
  Residues result(matrix.rows * parts);
  broken.assign(matrix.rows, 0);
  std::vector<std::vector<std::int32_t>> buffers(host.threads,
                                                 std::vector<std::int32_t>(matrix.columns * parts));
  host.parallel(host.threads, [&](int thread) {
    std::vector<std::int32_t>& integers = buffers[thread];
    const Int end = matrix.rows * (thread + 1) / host.threads;
    for (Int row = matrix.rows * thread / host.threads; row < end; ++row) {
      const bool whole = to_integers(&matrix.values[row * matrix.columns * parts], integers);
      // The next row comes in from memory while this one is multiplied.
      const float* next = &matrix.values[std::min(row + 1, end - 1) * matrix.columns * parts];
      const auto integer = [&](Int i) {
        __builtin_prefetch(next + i);
        return static_cast<std::uint64_t>(Int{integers[i]});
      };
      std::uint64_t real = 0;
      std::uint64_t imaginary = 0;
      if (parts == 1) {
        for (Int i = 0; i < matrix.columns; ++i) real += integer(i) * vector[i];
      } else {
        for (Int i = 0; i < 2 * matrix.columns; i += 2) {
          real += (integer(i) * vector[i]) - (integer(i + 1) * vector[i + 1]);
          imaginary += (integer(i) * vector[i + 1]) + (integer(i + 1) * vector[i]);
        }
        result[(2 * row) + 1] = imaginary;
      }
      result[row * parts] = real;
      broken[row] = whole ? 0 : 1;
    }
  });
  return result;
}

// Freivalds' test: the rows in which C x differs from A (B x), for random 64-bit x. Entries differ
// by less than 2^26, so a wrong row slips through with a chance below 2^-38.
std::vector<Int> suspect_rows(const Matrix& a, const Matrix& b, const Matrix& c, const Host& host) {
  Random random(c.values.size());
  Residues x(c.columns * c.parts);
  for (std::uint64_t& entry : x) entry = random.next();
  std::vector<char> broken;
  const Residues wanted = times_vector(a, times_vector(b, x, broken, host), broken, host);
  const Residues found = times_vector(c, x, broken, host);
  std::vector<Int> rows;
  for (Int row = 0; row < c.rows; ++row) {
    const Int last = ((row + 1) * c.parts) - 1;
    if (broken[row] != 0 || wanted[row * c.parts] != found[row * c.parts] ||
        wanted[last] != found[last]) {
      rows.push_back(row);
    }
  }
  return rows;
}

// One row of A B in binary64.
void product_row(const Matrix& a, const Matrix& b, Int row, std::vector<double>& sums) {
  std::fill(sums.begin(), sums.end(), 0.0);
  const Int length = b.columns * b.parts;
  for (Int k = 0; k < a.columns; ++k) {
    const float* terms = &b.values[k * length];
    const double real = a.at(row, k);
    const double imaginary = a.parts == 2 ? a.at(row, k, 1) : 0;
    if (real != 0) {
      for (Int i = 0; i < length; ++i) sums[i] += real * terms[i];
    }
    for (Int i = 0; imaginary != 0 && i < length; i += 2) {
      sums[i] -= imaginary * terms[i + 1];
      sums[i + 1] += imaginary * terms[i];
    }
  }
}

// The sum of the magnitudes of the real products in one part of an entry.
double magnitude(const Matrix& a, const Matrix& b, Int row, Int column, int part) {
  double sum = 0;
  for (Int k = 0; k < a.columns; ++k) {
    for (int of_a = 0; of_a < a.parts; ++of_a) {
      sum += std::abs(double{a.at(row, k, of_a)} * b.at(k, column, of_a ^ part));
    }
  }
  return sum;
}

template <class Number>
std::string entry_text(const Number* entry, int parts) {
  if (parts == 1) return fmt::format("{:.9g}", entry[0]);
  return fmt::format("{:.9g}{:+.9g}i", entry[0], entry[1]);
}

void check_row(const Matrix& a, const Matrix& b, const Matrix& c, Int row,
               std::vector<double>& sums, Check& check) {
  product_row(a, b, row, sums);
  const int parts = c.parts;
  const double underflow =
      check.exact ? 0 : static_cast<double>(a.columns * parts) * std::ldexp(1.0, -149);
  const float* found = &c.values[row * c.columns * parts];
  for (Int i = 0; i < c.columns * parts; ++i) {
    const double error = std::abs(found[i] - sums[i]);
    const Int column = i / parts;
    // The sum's own magnitude is a cheap lower limit on that of its terms.
    if (error > check.bound * std::abs(sums[i]) || std::isnan(error)) {
      const double size = magnitude(a, b, row, column, static_cast<int>(i % parts));
      if (!(error <= (check.bound * size) + underflow)) {
        check.passed = false;
        check.message = fmt::format("C[{},{}] is {}, and should be {}", row, column,
                                    entry_text(&found[column * parts], parts),
                                    entry_text(&sums[column * parts], parts));
        if (!std::isfinite(error) && size > std::numeric_limits<float>::max()) {
          check.message += "; its sum overflows binary32, so scale the operands down";
        } else if (std::isnan(error)) {
          check.message += "; a word that is never written reads as nan";
        }
        return;
      }
    }
    check.max_error = std::max(check.max_error, error);
  }
}

}  // namespace

Check check_product(const Matrix& a, const Matrix& b, const Matrix& c, bool exact,
                    const Host& host) {
  Check check;
  check.exact = exact;
  // Each term is rounded once as a product and at most once in each sum that it passes through.
  const auto roundings = static_cast<double>((a.columns * a.parts) + 1);
  check.bound = exact ? 0 : std::expm1(roundings * std::log1p(std::ldexp(1.0, -24)));

  constexpr Int most_direct_products = Int{1} << 24;
  std::vector<Int> rows(c.rows);
  std::iota(rows.begin(), rows.end(), 0);
  if (exact && c.rows * c.columns > most_direct_products / a.columns)
    rows = suspect_rows(a, b, c, host);

  std::vector<std::vector<double>> sums(host.threads, std::vector<double>(c.columns * c.parts));
  for (Int first = 0; first < std::ssize(rows) && check.passed; first += host.threads) {
    std::vector<Check> checks(std::min<Int>(host.threads, std::ssize(rows) - first), check);
    host.parallel(static_cast<int>(checks.size()),
                  [&](int i) { check_row(a, b, c, rows[first + i], sums[i], checks[i]); });
    for (Check& one : checks) {
      one.max_error = std::max(one.max_error, check.max_error);
      if (check.passed) check = one;
    }
    host.poll(0);
  }
  return check;
}

std::optional<std::string> first_change(std::string_view name, const Matrix& before,
                                        const Matrix& after) {
  const auto differing =
      std::mismatch(before.values.begin(), before.values.end(), after.values.begin()).first;
  if (differing == before.values.end()) return std::nullopt;
  const Int entry = (differing - before.values.begin()) / before.parts;
  return fmt::format("{}[{},{}] is {} after the run, and --restore asks for {}", name,
                     entry / before.columns, entry % before.columns,
                     entry_text(&after.values[entry * after.parts], after.parts),
                     entry_text(&before.values[entry * before.parts], before.parts));
}

}  // namespace ringsim
