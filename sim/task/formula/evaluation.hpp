// This folder turns the formulas of a problem file into numbers.
//
// FormulaBuilder reads their expressions into a Graph of simple operations. Beside each value it
// builds the formulas for that value's rounding bound (number.hpp). An Evaluator runs a part of the
// graph on many entries at once, and an Evaluation, declared here, keeps the arrays that formulas
// read. For proofs, polynomial.hpp multiplies a formula out.
#pragma once

#include <map>
#include <memory>

#include "isa/base/host.hpp"
#include "sim/task/formula/evaluator.hpp"
#include "sim/task/formula/variable.hpp"
#include "sim/task/matrix/matrix.hpp"

namespace ringsim {

// By ProblemFormulas::variables; null for all but the inputs.
using Inputs = std::vector<std::shared_ptr<const Matrix>>;

// Refuses a formula of which one entry would keep the host busy for minutes.
Evaluator evaluator_for(const Graph& graph, const Variable& array, const std::vector<Ref>& roots,
                        const std::vector<SourceWords>& words,
                        const std::map<Ref, SourceWords>& running = {});

// Cuts `count` entries into batches for an Evaluator, and shares them among the host's threads.
// `work` gets a copy of the evaluator that is the thread's own, and must not throw.
using BatchWork = std::function<void(Evaluator& evaluator, int thread, Int first, int count)>;
void each_batch(const Evaluator& evaluator, Int count, const Host& host, const BatchWork& work);

// How many rows of its computed arrays an Evaluation keeps at once, if it goes row by row. It does
// so if the rows are long, and each needs only the same row of the others, as in (A B) E.
std::optional<Int> rows_at_once(const ProblemFormulas& formulas);

class Evaluation {
 public:
  // Works out every array that a formula reads, unless it goes row by row. Throws located errors.
  // Without `bounds` it works out values alone, and the other fields are those of Real(). It
  // then also drops large helpers once they have been used, so that their words() are empty.
  Evaluation(const ProblemFormulas& formulas, const Inputs& inputs, const Host& host, bool bounds);

  // Works out what these rows need, if it goes row by row. They are at most rows_at_once.
  void prepare_rows(Int first, Int end);

  // Its roots are stored_fields for an entry's real part, then likewise for the imaginary part if
  // it has one. It lasts as long as this object.
  [[nodiscard]] Evaluator evaluator(int variable) const;
  // Evaluator::work for all entries of an array, with their bounds.
  [[nodiscard]] double work(int variable) const;
  // The values of the inputs and of the arrays that formulas read, by Graph::sources.
  [[nodiscard]] const std::vector<SourceWords>& words() const { return words_; }

 private:
  double* new_numbers(Int count);
  void tabulate_running_totals(int variable);
  void compute(int variable, Int first, Int end);
  void sort_rows(int variable);
  void drop_used_up(int variable);
  // Each root of the variable's evaluator that a formula reads, and where its values go.
  using Kept = std::vector<std::pair<std::size_t, double*>>;

  class Recurrence;  // recurrence.cpp
  void compute_in_turn(int variable);

  const ProblemFormulas& formulas_;
  const Host& host_;
  bool bounds_;
  std::vector<SourceWords> words_;
  std::map<const double*, std::shared_ptr<void>> memory_;
  std::map<Ref, SourceWords> running_;
  std::optional<std::pair<Int, Int>> rows_;  // that are there, if it goes row by row
  std::map<int, Evaluator> evaluators_;
  // By variable:
  std::vector<Kept> kept_;
  std::vector<Int> first_kept_;          // the first entry that is there
  std::vector<std::vector<char>> done_;  // for the recurrent ones
};

}  // namespace ringsim
