// Compares the words of one output with their values in binary64, in any order.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "sim/task/formula/number.hpp"

namespace ringsim {

// A word as its formula gives it, in the order of stored_fields.
struct Due {
  double value = 0;
  double scale = 0;
  double roundings = 0;
  double terms = 1;
};

// The same for many words.
struct Dues {
  const double* value = nullptr;
  const double* scale = nullptr;
  const double* roundings = nullptr;
  const double* terms = nullptr;

  [[nodiscard]] Due operator[](int i) const { return {value[i], scale[i], roundings[i], terms[i]}; }
};

class Scorecard {
 public:
  // Up to here binary32 holds every integer.
  static constexpr double largest_exact = 0x1p24;

  bool whole = false;    // all that goes into a word is an integer; never with a tolerance
  bool divides = false;  // as in Real
  std::optional<double> tolerance;

  // What the words so far come to.
  bool exact = true;
  double bound = 0;
  double max_error = 0;
  double share = 0;
  double blind_terms = 0;   // the most terms of a word whose bound is wider than one of them
  bool underflows = false;  // a word's terms are so small that any small number would pass
  double largest_value = 0;
  double largest_allowed = 0;
  std::optional<Int> first_wrong;

  // What underflow may take from a word. A divisor may also overflow, which loses more.
  [[nodiscard]] double slack(const Due& due) const {
    return due.terms * (divides ? 0x1p-126 : 0x1p-149);
  }

  // 0 if the word must be exact. A rounded divisor errs by (1 - u)^-n, and all else by (1 + u)^n.
  double relative_bound(const Due& due) {
    if (tolerance) return *tolerance;
    if (whole && due.scale <= largest_exact) return 0;
    if (due.roundings != last_roundings_) {
      const double sign = divides ? -1 : 1;
      last_roundings_ = due.roundings;
      last_bound_ = std::expm1(sign * due.roundings * std::log1p(sign * unit_roundoff));
    }
    return last_bound_;
  }

  double allowed(const Due& due) {
    const double relative = relative_bound(due);
    if (relative == 0) return 0;
    return std::isnan(due.scale) ? HUGE_VAL : (relative * due.scale) + slack(due);
  }

  void add(Int word, double found, const Due& due) {
    const double error = found == due.value ? 0 : std::abs(found - due.value);
    const double limit = allowed(due);
    const bool within = error <= limit && error < HUGE_VAL;  // false for a NaN in either
    if (!within) {
      first_wrong = std::min(word, first_wrong.value_or(word));
      return;
    }
    largest_value = std::max(largest_value, std::abs(due.value));
    if (limit == 0) return;
    largest_allowed = std::max(largest_allowed, limit);
    const double relative = relative_bound(due);
    exact = false;
    bound = std::max(bound, relative);
    max_error = std::max(max_error, error);
    if (error > share * limit) share = error / limit;
    if (due.scale == 0 || limit * due.terms < due.scale) return;
    if (slack(due) < relative * due.scale) {
      blind_terms = std::max(blind_terms, due.terms);
    } else {
      underflows = true;
    }
  }

  // So many words from the first on are right and need no `add`, since it would change nothing.
  // That is so for nearly all words, and the host's vectors find it out much sooner.
  int known(const double* found, const Dues& dues, int count);

  void merge(const Scorecard& other) {
    exact = exact && other.exact;
    bound = std::max(bound, other.bound);
    max_error = std::max(max_error, other.max_error);
    share = std::max(share, other.share);
    blind_terms = std::max(blind_terms, other.blind_terms);
    largest_value = std::max(largest_value, other.largest_value);
    largest_allowed = std::max(largest_allowed, other.largest_allowed);
    underflows = underflows || other.underflows;
    if (other.first_wrong) {
      first_wrong = std::min(*other.first_wrong, first_wrong.value_or(*other.first_wrong));
    }
  }

 private:
  double last_roundings_ = 0;
  double last_bound_ = 0;
};

}  // namespace ringsim
