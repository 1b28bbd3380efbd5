// Numbers the words of a problem's inputs and outputs, and says which terms each output's word
// should have. Labels refer to words by these numbers.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "sim/task/formula/polynomial.hpp"
#include "sim/task/problem/transfer.hpp"
#include "sim/task/run/plan.hpp"

namespace ringsim {

// One real number of an array, seen as a matrix. Part 1 is an imaginary part.
struct Entry {
  int variable = 0;
  Cell cell;
  int part = 0;
};

// Where a product is due: as term number `term` of word `word` of the outputs.
struct Destination {
  Int word = 0;
  std::optional<Int> term;  // nothing if the factors' inner indices differ
  int sign = 1;
};

// What a sample of the outputs' words shows of their terms.
struct Survey {
  double terms = 0;                        // of all outputs together, about
  bool has_factors = false;                // some term does not come exactly once, with its sign
  std::set<std::pair<int, int>> products;  // the inputs that are multiplied, the earlier one first
};

// The words of all inputs are numbered in a row, each array's as in Matrix::values. So are those of
// the outputs.
class ProblemWords {
 public:
  // The plan has a layout, and outlives this object.
  explicit ProblemWords(const Plan& plan);

  [[nodiscard]] const Problem& problem() const { return plan_->problem; }
  [[nodiscard]] const Placement& placement(int variable) const { return *placements_[variable]; }
  [[nodiscard]] const std::vector<int>& inputs() const { return inputs_; }
  [[nodiscard]] const std::vector<int>& outputs() const { return outputs_; }
  [[nodiscard]] Int input_words() const { return input_words_; }
  [[nodiscard]] Int output_words() const { return output_words_; }
  [[nodiscard]] Int first_word(int variable) const { return first_words_[variable]; }
  [[nodiscard]] Entry operand(Int word) const { return entry(inputs_, word); }
  [[nodiscard]] Entry result(Int word) const { return entry(outputs_, word); }
  [[nodiscard]] Cell block_of(const Entry& entry) const;

  // Where each word of an array lies, and which output word lies in a spot.
  [[nodiscard]] std::vector<Spot> spots(int variable) const;
  [[nodiscard]] std::optional<Int> result_at(Spot spot) const;

  // Nothing unless each word is a sum of terms of degree two or less; only such sums are followed.
  [[nodiscard]] std::optional<Survey> survey() const;
  [[nodiscard]] std::optional<Polynomial> terms(Int result_word) const;

  // In the product of two inputs, each term is due in one word. So any sum can be named by its
  // goal. That serves pictures and messages; a proof is the same without it.
  [[nodiscard]] bool is_product() const { return product_ != nullptr; }
  [[nodiscard]] Int terms_each() const { return is_product() ? product_->depth * parts_ : 0; }
  [[nodiscard]] Int terms_of_a_block() const;  // that one product of blocks gives a word
  // Nothing unless one word is of each factor.
  [[nodiscard]] std::optional<Destination> destination(Int first, Int second) const;

  // "A[2,3]", or "B[2]" in a vector.
  [[nodiscard]] std::string name(int variable, Cell cell) const;
  // The same, after "Re " or "Im " if the numbers are complex.
  [[nodiscard]] std::string name(const Entry& entry) const;

 private:
  [[nodiscard]] Entry entry(const std::vector<int>& arrays, Int word) const;

  const Plan* plan_;
  std::vector<int> inputs_, outputs_;
  std::vector<const Placement*> placements_;  // by variable
  std::vector<Int> first_words_;              // likewise
  Int input_words_ = 0;
  Int output_words_ = 0;
  const ProductForm* product_ = nullptr;
  int parts_ = 1;
  mutable Expander expander_;
  mutable std::map<std::pair<Int, Int>, Int> results_;  // by address and node, once asked for
};

}  // namespace ringsim
