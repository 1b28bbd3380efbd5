// What rounding is likely to do to one word of a result.
//
// The rounding bound lets every error be as large as it can, and point the same way. Here the
// word's formula is followed once more, and each operation adds an error of its usual size with a
// random sign. Those errors are carried on by the operations' slopes, so they grow and cancel as
// real ones do. Sixteen such trials run side by side, and their spread is the estimate.
//
// Real errors are not always random. Equal numbers round alike, so some signs follow from the
// number that is rounded. And a kernel may add in any order, so a sum is taken as a whole, however
// the formula brackets it, and rounded as in the worst of the orders that kernels use.
//
// This is much slower than the Evaluator. The check asks only about words that look too far off.
#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "isa/base/random.hpp"
#include "sim/task/formula/evaluation.hpp"

namespace ringsim {

class LikelyError {
 public:
  // `round` is after how many terms a cyclic layout is back at the same node. The estimate gives up
  // after `most_steps` operations in all.
  LikelyError(const ProblemFormulas& formulas, const Evaluation& evaluation, Int round,
              double most_steps, const Host& host);

  // The standard deviation of the error in a word of an output. It is infinite if there is no
  // telling. The same questions in the same order get the same answers on every host.
  double deviation(int variable, Int word);

  [[nodiscard]] Int steps() const { return steps_; }
  [[nodiscard]] bool gave_up() const { return static_cast<double>(steps_) > most_steps_; }

  // What has happened to some number on the way.
  bool overflowed = false;
  bool underflowed = false;
  bool singular = false;  // a divisor was so near 0 that rounding could make it 0

 private:
  static constexpr int trials = 16;
  using Errors = std::array<double, trials>;

  struct Traced {
    double value = 0;
    bool rounded = false;  // if not, the errors are all 0
    Errors errors{};

    void add(double slope, const Traced& from);
    void add_with_signs(double size, std::uint64_t signs);
    [[nodiscard]] double spread() const;
  };
  struct Cached {
    Traced number;
    Int time = 0;
  };
  // The errors in a word of a computed array, in units of unit_roundoff.
  struct Kept {
    enum class State : std::uint8_t { unknown, begun, done };
    std::array<float, trials> errors{};
    State state = State::unknown;
    bool rounded = false;
  };
  struct Word {
    int variable = 0;
    Int word = 0;
  };

  Kept& kept(Word word);
  Traced of_word(Word word);
  const Traced& of(Ref ref);
  Traced operand(Ref ref);
  Traced loaded(const Vertex& at);
  Traced chosen(const Vertex& at);
  Traced applied(Op op, const Traced& a, const Traced& b);
  template <class Pass>
  void each_pass(const Vertex& total, const Pass& pass);
  Traced summed(Ref ref);
  void gather(Ref ref, double sign, std::uint32_t counter, Traced& sum);
  void round_sum(std::span<const double> terms, Traced& sum);
  void round(Traced& number, double roundings);
  bool step();

  const ProblemFormulas& formulas_;
  const Graph& graph_;
  const std::vector<SourceWords>& words_;
  Int round_;
  double most_steps_;
  const Host& host_;

  Random random_{1};
  Int steps_ = 0;
  std::vector<std::unordered_map<Int, std::vector<Kept>>> kept_;  // by variable, in pages
  std::vector<Word> missing_;  // that the present word has asked for
  std::vector<double> terms_;  // of the sums that are being gathered

  // An operation's value holds until the innermost counter that it depends on changes.
  std::vector<Cached> cache_;
  std::array<double, most_counters> counters_{};
  std::array<Int, most_counters + 1> changed_{};  // when the word did, and then each counter
  Int time_ = 0;
  std::uint32_t running_ = 0;  // the bit of the innermost loop's counter
};

}  // namespace ringsim
