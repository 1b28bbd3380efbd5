// Compares the words of one output with their values in binary64, in any order.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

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

// A word that is within its bound, yet further off than rounding usually takes one.
struct Suspect {
  Int word = 0;
  float excess = 0;  // its error, as a multiple of the usual one
  double value = 0;  // by its formula
};

// Each thread has its own, so they lie in different lines of the cache.
class alignas(64) Scorecard {
 public:
  // Up to here binary32 holds every integer.
  static constexpr double largest_exact = 0x1p24;
  // A bound of this share lets a sum lose a term. One that is wider does not suffice for any word.
  static constexpr double widest_share = 0x1p-12;

  bool whole = false;    // all that goes into a word is an integer; never with a tolerance
  bool divides = false;  // as in Real
  std::optional<double> tolerance;
  // The size of a typical word, if the scales are too large to go by.
  std::optional<double> typical;
  bool recurrent = false;  // in a recurrence the scales grow with every step, and are ignored
  std::size_t most_suspects = 4096;

  // What the words so far come to.
  bool exact = true;
  double bound = 0;
  double max_error = 0;
  double share = 0;
  bool likely = false;      // some word's bound was too wide
  double blind_terms = 0;   // the longest sum that has passed though it could lack a term
  bool underflows = false;  // a word's terms are so small that any small number would pass
  double largest_value = 0;
  double largest_allowed = 0;
  std::optional<Int> first_wrong;
  std::vector<Suspect> suspects;  // at least the `most_suspects` worst

  [[nodiscard]] bool bound_covers_result() const {
    return largest_allowed > 0 && largest_allowed >= largest_value;
  }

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
    const double limit = (relative * due.scale) + slack(due);
    return std::isnan(limit) ? HUGE_VAL : limit;
  }

  // An error that needs no closer look. For a sum it is a few roundings of the terms' magnitudes,
  // and as many of the result as add up by chance.
  [[nodiscard]] double usual(const Due& due) const {
    const double size = std::abs(due.value);
    const double of_sum =
        (unit_roundoff * ((4 * due.scale) + (2 * std::sqrt(due.roundings) * size))) + slack(due);
    if (!typical) return of_sum;
    const double step = (unit_roundoff * std::max(size, *typical)) + 0x1p-149;
    return recurrent || !(of_sum > 32 * step) ? 32 * step : std::min(of_sum, 256 * step);
  }

  // Whether a word with this error passes beyond doubt, however wide its bound is.
  [[nodiscard]] bool settled(double error, const Due& due) const {
    return error <= usual(due) && 2 * error * due.terms < due.scale;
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
    if (due.scale == 0) return;
    if (typical) {
      if (limit >= widest_share * std::max(std::abs(due.value), *typical)) hold(word, error, due);
      return;
    }
    const bool sees_a_term = limit * due.terms < due.scale;
    if (!sees_a_term && slack(due) >= relative * due.scale) {
      underflows = true;
    } else if (tolerance) {
      if (!sees_a_term) blind_terms = std::max(blind_terms, due.terms);
    } else if (!sees_a_term || relative >= widest_share) {
      hold(word, error, due);
      if (2 * error * due.terms >= due.scale) blind_terms = std::max(blind_terms, due.terms);
    }
  }

  // Leaves the `most_suspects` worst, the worst first.
  void sort_suspects() {
    std::sort(suspects.begin(), suspects.end(), [](const Suspect& a, const Suspect& b) {
      return a.excess != b.excess ? a.excess > b.excess : a.word < b.word;
    });
    suspects.resize(std::min(suspects.size(), most_suspects));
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
    likely = likely || other.likely;
    suspects.insert(suspects.end(), other.suspects.begin(), other.suspects.end());
    underflows = underflows || other.underflows;
    if (other.first_wrong) {
      first_wrong = std::min(*other.first_wrong, first_wrong.value_or(*other.first_wrong));
    }
  }

 private:
  // Holds a word to the likely error.
  void hold(Int word, double error, const Due& due) {
    likely = true;
    if (error <= usual(due)) return;
    suspects.push_back({word, to_binary32(error / usual(due)), due.value});
    if (suspects.size() / 2 > most_suspects) sort_suspects();
  }

  double last_roundings_ = 0;
  double last_bound_ = 0;
};

}  // namespace ringsim
