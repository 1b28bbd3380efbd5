// A label multiplied out into a sum of terms, and labels as text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/inspect/labels/label.hpp"

namespace ringsim {

// coefficient * (operand word a) * (operand word b), where a <= b and -1 stands for no factor.
struct Monomial {
  Int a = -1;
  Int b = -1;
  double coefficient = 1;
  const Record* formed = nullptr;  // the last operation that formed it; null for a bare operand
  double magnitude = 0;            // of all that was added up to make the coefficient
};

// The terms in exact arithmetic, in the order of their factors, without those that cancel. Nothing
// if the label is opaque or the work would pass `budget`, from which it is taken.
// `magnitude` gains those of all terms, also of the ones that cancel.
std::optional<std::vector<Monomial>> expand(const Ledger& ledger, Label label, Int& budget,
                                            double* magnitude = nullptr);

// "A[2,3]·B[3,1]", "-A[0,0]" or "0.5".
std::string to_text(const ProblemWords& words, const Monomial& term);

// The word's first terms, as in "A[2,2]·B[2,1] + A[2,3]·B[3,1]". A word without a label is its
// value, and one that is not a sum of products is "?".
std::string label_text(const Ledger* ledger, LabelledWord word, Int most_terms = 8);

// How a sum differs from the terms that are due.
struct Difference {
  std::vector<Monomial> lacking;  // due, and not there at all
  std::vector<Monomial> surplus;  // not due, or there with another coefficient
  bool slight = true;             // rounding could account for all of it
  bool close = true;              // and every factor is right to five digits
};
// Unless `strictly`, what rounding could account for is in neither list.
Difference difference(const ProblemWords& words, const Polynomial& due,
                      const std::vector<Monomial>& terms, bool strictly);

// For a table: a sum is named by its goal, as in "C[2,1] 2/4", with "!" if a term is not due there.
std::string short_label_text(const Ledger* ledger, LabelledWord word);

}  // namespace ringsim
