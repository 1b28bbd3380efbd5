// Turns a Scorecard into a verdict, and into the words that explain it.
#include <limits>

#include "isa/base/strings.hpp"
#include "sim/task/check/formula_check.hpp"
#include "sim/task/check/likely_error.hpp"
#include "sim/task/formula/polynomial.hpp"

namespace ringsim {
namespace {

constexpr std::string_view says_nothing =
    "a right kernel could miss on these inputs too, so this says nothing of the kernel";
constexpr std::string_view underflow_advice =
    "a term underflows binary32, so choose units that bring the numbers nearer 1";

class Judge : CheckedOutput {
 public:
  Judge(const CheckedOutput& output, Scorecard card)
      : CheckedOutput(output), card_(std::move(card)) {}

  Check verdict() {
    if (card_.first_wrong) return failed(*card_.first_wrong);
    Check check = within_bound();
    if (!card_.suspects.empty()) examine_suspects(check);
    return check;
  }

 private:
  [[nodiscard]] LikelyError likely_error(double most_steps) const {
    return {*problem.formulas, evaluation, placement.places.front() * problem.block, most_steps,
            host};
  }

  // How far rounding is likely to take a word at most. The estimate for a recurrence is rougher.
  double likely_limit(LikelyError& likely, Int word) const {
    prepare_row_of(word);
    return (card_.recurrent ? 16 : 10) * likely.deviation(placement.variable, word);
  }

  void prepare_row_of(Int word) const {
    const Int row = word / array.parts / array.row_length();
    evaluation.prepare_rows(row, row + 1);
  }

  // Runs that would tell more of the kernel than this one does.
  [[nodiscard]] std::string ways_to_settle() const {
    std::vector<std::string> ways;
    const bool provable = has_polynomials(*problem.formulas);
    if (array.formula->re.whole == Whole::with_integer_inputs && !problem.tolerance &&
        !card_.whole) {
      ways.emplace_back("on small integers");
    }
    if (card_.recurrent && !problem.parameters.empty()) ways.emplace_back("with fewer steps");
    if (!problem.size.named.empty()) {
      ways.emplace_back(provable ? "at a smaller size with --prove" : "at a smaller size");
    } else if (provable) {
      ways.emplace_back("with --prove");
    }
    return "try the kernel " + (ways.empty() ? "on other inputs" : listed(ways));
  }

  [[nodiscard]] Check within_bound() const {
    Check check;
    check.exact = card_.exact;
    check.likely = card_.likely;
    check.bound = card_.bound;
    check.max_error = card_.max_error;
    // Its last digits depend on the way in which the magnitudes were added up.
    if (card_.share > 1e-300) {
      const double unit = std::pow(10, 3 - std::floor(std::log10(card_.share)));
      check.share = std::round(card_.share * unit) / unit;
    }
    if (card_.underflows || (card_.typical && card_.largest_value > 0 &&
                             card_.largest_value < 0x1p-149 / Scorecard::widest_share)) {
      check.blind = fmt::format(
          "terms of {} underflow binary32, so any number near 0 would pass; scale the inputs up",
          array.name);
    } else if (problem.tolerance && !array.product && card_.bound_covers_result()) {
      check.blind = fmt::format(
          "the problem's tolerance allows {} an error that is larger than all of its entries; {}",
          array.name, ways_to_settle());
    } else if (card_.blind_terms > 0) {
      check.blind = fmt::format(
          "with {} in an entry of {}, {} an average one, so a missing term can pass; "
          "{}",
          counted(static_cast<Int>(std::min(card_.blind_terms, 1e18)), "term"), array.name,
          problem.tolerance ? "the problem's tolerance is wider than"
                            : "rounding alone can lose as much as",
          ways_to_settle());
    }
    return check;
  }

  // In a recurrence the words build on each other, so all cost little more than one, and the first
  // that is off says most. Elsewhere the worst are taken, for as long as that is quick.
  void examine_suspects(Check& check) {
    constexpr Int quick_steps = Int{1} << 22;
    std::vector<Suspect>& suspects = card_.suspects;
    card_.sort_suspects();
    if (card_.recurrent) {
      std::sort(suspects.begin(), suspects.end(),
                [](const Suspect& a, const Suspect& b) { return a.word < b.word; });
    }
    double all_work = 0;
    double largest_input = 0;
    for (int i = 0; i < std::ssize(problem.formulas->variables); ++i) {
      if (inputs[i] && card_.recurrent)
        largest_input = std::max(largest_input, largest_magnitude(*inputs[i]));
      if (!inputs[i] && problem.variable(i).formula) all_work += evaluation.work(i);
    }
    LikelyError likely = likely_error(0x1p28 + (16 * all_work));
    for (std::size_t i = 0; i < suspects.size(); ++i) {
      if (!card_.recurrent && i >= 4 && likely.steps() > quick_steps) return;
      const auto [word, excess, value] = suspects[i];
      const double error = std::abs(result.values[word] - value);
      const double allowed = likely_limit(likely, word);
      const double size = std::max(std::abs(value), card_.typical.value_or(0));
      // Without an estimate, only an error that is small beside the whole result can pass.
      if (error > (allowed < HUGE_VAL ? allowed : Scorecard::widest_share * card_.largest_value)) {
        doubt(check, unlikely_error(word, error, std::max(allowed, error / excess)),
              allowed < HUGE_VAL ? "" : says_nothing);
        if (likely.underflowed) check.message += fmt::format(". Also, {}", underflow_advice);
        return;
      }
      // A recurrence may be so sensitive that zeros or nonsense are within the likely error.
      if (card_.recurrent && error > std::max(card_.largest_value, largest_input) / 64) {
        const std::string why =
            "; for these inputs rounding alone may do that, so no result can be told from a wrong "
            "one; ";
        return doubt(check, mismatch(word) + why + ways_to_settle(), says_nothing);
      }
      if (check.blind.empty() && card_.typical && error > size / 1024) {
        check.blind =
            fmt::format("{} is off by {:.2g}, and for these inputs rounding alone may do that; {}",
                        array.entry_name(word / array.parts), error, ways_to_settle());
      }
    }
  }

  // The result is doubtful. `blind` says that this is no fault of the kernel's.
  static void doubt(Check& check, std::string message, std::string_view blind) {
    check.passed = false;
    check.doubtful = true;
    check.message = std::move(message);
    check.blind = blind;
  }

  std::string unlikely_error(Int word, double error, double allowed) {
    const std::string how_far = allowed < HUGE_VAL
                                    ? fmt::format("more than {:.2g} is unlikely", allowed)
                                    : "there is no telling for these inputs";
    return fmt::format(
        "{}. Rounding at its worst could make that error of {:.2g}, but {}. To settle it, {}. If "
        "the kernel is meant to be less accurate, give its problem a 'tolerance'",
        mismatch(word), error, how_far, ways_to_settle());
  }

  // Leaves the word's entry in the evaluator.
  std::string mismatch(Int word) {
    const int parts = array.parts;
    const Int entry = word / parts;
    prepare_row_of(word);
    evaluator_.evaluate(entry, 1);
    const std::array right{*dues_in(evaluator_, 0).value, *dues_in(evaluator_, parts - 1).value};
    return fmt::format("{} is {}, and should be {}", array.entry_name(entry),
                       entry_text(&result.values[entry * parts], parts),
                       entry_text(right.data(), parts));
  }

  Check failed(Int word) {
    Check check;
    check.passed = false;
    check.message = mismatch(word);
    const Due due = dues_in(evaluator_, static_cast<int>(word % array.parts))[0];
    check.bound = card_.relative_bound(due);
    check.exact = check.bound == 0;
    if (const std::string excuse = fault_of_numbers(word, due); !excuse.empty()) {
      check.message += "; " + excuse;
      check.blind = says_nothing;
    } else if (std::isnan(result.values[word])) {
      check.message +=
          "; nan comes of a word that is never written, or of a step such as inf - inf or "
          "0 * inf, as in x * rsqrt(x) at 0";
    }
    return check;
  }

  // Why the formula itself would go wrong in binary32, if it would.
  [[nodiscard]] std::string fault_of_numbers(Int word, const Due& due) const {
    if (!std::isfinite(due.value)) return "its formula has no value for these inputs";
    const float found = result.values[word];
    LikelyError likely = likely_error(0x1p22);
    const double allowed = likely_limit(likely, word);
    if (likely.overflowed || std::abs(due.value) > std::numeric_limits<float>::max()) {
      return array.product ? "its sum overflows binary32, so scale the operands down"
                           : "a number on its way overflows binary32, so choose units that make "
                             "the numbers smaller";
    }
    const bool explained =
        likely.gave_up()
            ? std::abs(due.value) < std::numeric_limits<float>::min()
            : allowed == HUGE_VAL || likely.singular || std::abs(found - due.value) <= allowed;
    if (!explained) return "";
    if (likely.underflowed) return std::string(underflow_advice);
    if (likely.singular) return "a divisor on its way is 0, or within rounding of it";
    if (!problem.tolerance || likely.gave_up()) return "";
    return "rounding alone can do that, so the problem's tolerance is too tight for these inputs";
  }

  Scorecard card_;
  Evaluator evaluator_ = evaluation.evaluator(placement.variable);
};

}  // namespace

Check verdict_on(const CheckedOutput& output, Scorecard card) {
  return Judge(output, std::move(card)).verdict();
}

}  // namespace ringsim
