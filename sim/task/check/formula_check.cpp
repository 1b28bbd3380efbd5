// Compares an output with its formula, word by word or as a product, and fills in the Scorecard.
#include "sim/task/check/formula_check.hpp"

#include <numeric>

#include "isa/base/random.hpp"
#include "sim/task/check/product.hpp"
#include "sim/task/matrix/sharing.hpp"

namespace ringsim {
namespace {

// The largest magnitude, if all are integers that binary32 can add up.
std::optional<double> largest_integer(const Matrix& matrix, const Host& host) {
  constexpr Int piece = 4096;
  std::vector<double> of_threads(host.threads);
  share_out(std::ssize(matrix.values), host, [&](int thread, Int first, Int end) {
    std::int32_t largest = 0;
    int wrong = 0;
    for (; first < end && wrong == 0; first += piece) {
      for (const float value : std::span(&matrix.values[first], std::min(piece, end - first))) {
        const float size = std::abs(value);
        const auto whole = static_cast<std::int32_t>(size <= 0x1p24F ? size : 0);
        wrong |= static_cast<float>(whole) != size ? 1 : 0;
        largest = std::max(largest, whole);
      }
    }
    of_threads[thread] = wrong == 0 ? largest : HUGE_VAL;
  });
  const double largest = *std::max_element(of_threads.begin(), of_threads.end());
  return largest < HUGE_VAL ? std::optional(largest) : std::nullopt;
}

// The middle one of the words' magnitudes. Some random ones stand for very many.
double typical_size(const std::vector<float>& words) {
  std::vector<float> sizes(std::min<std::size_t>(words.size(), 1U << 16U));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const float word = words[sizes.size() == words.size() ? i : scattered(i) % words.size()];
    sizes[i] = std::isfinite(word) ? std::abs(word) : 0;
  }
  const auto middle = sizes.begin() + ((std::ssize(sizes) - 1) / 2);
  std::nth_element(sizes.begin(), middle, sizes.end());
  return *middle;
}

class FormulaCheck : CheckedOutput {
 public:
  explicit FormulaCheck(const CheckedOutput& output) : CheckedOutput(output) {
    const auto& [re, im, complex] = array.formula.value();
    card_.tolerance = problem.tolerance;
    // An entry that is far too large widens the others' bound, but fails its own.
    if (problem.tolerance_of_largest)
      one_scale_.assign(Evaluator::lanes, largest_magnitude(result));
    card_.divides = re.divides || im.divides;
    const Whole whole = problem.tolerance ? Whole::never : std::min(re.whole, im.whole);
    card_.whole = whole != Whole::never;
    if (whole == Whole::always && !array.product) return;
    for (std::size_t i = 0; i < inputs.size() && card_.whole; ++i) {
      largest_.push_back(inputs[i] ? largest_integer(*inputs[i], host) : 0);
      card_.whole = largest_.back().has_value();
    }
  }

  Check run(const CheckSettings& settings) {
    std::vector<Int> sample;
    if (array.product && !problem.tolerance_of_largest) {
      by_product(*array.product, settings.mode);
    } else {
      if (settings.mode != CheckMode::all) sample = sample_of(*this, settings.run_work);
      by_formula(sample);
    }
    Check check = verdict_on(*this, card_);
    check.entries = array.entries();
    check.compared = sample.empty() ? check.entries : std::ssize(sample);
    return check;
  }

 private:
  // The first pass holds each word to its own scale. If the scales turn out too large to go by, a
  // second holds it to the size of a typical word. Where that is likely, the first is left out.
  void by_formula(std::span<const Int> entries) {
    const std::vector<Variable>& arrays = problem.formulas->variables;
    const bool recurrent = std::any_of(arrays.begin(), arrays.end(),
                                       [](const Variable& one) { return one.recurrent; });
    const bool long_formula =
        evaluation.work(placement.variable) > 1000 * static_cast<double>(array.entries());
    const Scorecard rules = card_;
    if (problem.tolerance || !(recurrent || (sloped() && long_formula))) {
      by_entries(entries);
      if (card_.first_wrong || problem.tolerance || !scales_outgrow_result()) return;
    }
    card_ = rules;
    card_.recurrent = recurrent;
    card_.typical = typical_size(result.values);
    if (recurrent) card_.most_suspects = result.values.size();
    by_entries(entries);
  }

  [[nodiscard]] bool sloped() const { return array.formula->re.sloped || array.formula->im.sloped; }

  // A sum's scale is that of its terms, and serves unless even a few roundings of it would blur the
  // result. A scale that slopes have widened serves only while the whole bound is narrow.
  [[nodiscard]] bool scales_outgrow_result() const {
    if (sloped()) return card_.largest_allowed > Scorecard::widest_share * card_.largest_value;
    const double scale = card_.largest_allowed / card_.bound;
    const bool sharp =
        card_.likely && unit_roundoff * scale < Scorecard::widest_share * card_.largest_value;
    return card_.bound_covers_result() && !card_.underflows && !sharp;
  }

  // Without a list, all entries.
  void by_entries(std::span<const Int> entries) {
    const auto entry = [&](Int number) { return entries.empty() ? number : entries[number]; };
    const auto compare = [&](Evaluator& one, Scorecard& card, Int first, int lanes) {
      entries.empty() ? one.evaluate(first, lanes) : one.evaluate(entries.subspan(first, lanes));
      for (int part = 0; part < array.parts; ++part) {
        const auto word = [&](int lane) { return (entry(first + lane) * array.parts) + part; };
        std::array<double, Evaluator::lanes> found;
        for (int lane = 0; lane < lanes; ++lane) found[lane] = result.values[word(lane)];
        Dues dues = dues_in(one, part);
        if (!one_scale_.empty()) dues.scale = one_scale_.data();
        for (int lane = card.known(found.data(), dues, lanes); lane < lanes; ++lane) {
          card.add(word(lane), found[lane], dues[lane]);
        }
      }
    };
    const Evaluator evaluator = evaluation.evaluator(placement.variable);
    const Int count = entries.empty() ? array.entries() : std::ssize(entries);
    std::optional<Int> rows = rows_at_once(*problem.formulas);
    if (rows && !entries.empty()) rows = 1;
    // In a running total each word has a wider bound than those before it. Once the card has seen
    // the last, the others are no news to it.
    if (Evaluator last = evaluator; !rows && count > 10'000) {
      compare(last, card_, count - 1, 1);
      card_.suspects.clear();
    }
    std::vector<Scorecard> cards(host.threads, card_);
    const Int at_once = rows ? *rows * array.row_length() : count;
    for (Int from = 0; from < count; from += at_once) {
      const Int row = entry(from) / array.row_length();
      evaluation.prepare_rows(row, row + rows.value_or(0));
      each_batch(evaluator, std::min(at_once, count - from), host,
                 [&](Evaluator& one, int thread, Int first, int lanes) {
                   compare(one, cards[thread], from + first, lanes);
                 });
    }
    for (const Scorecard& one : cards) card_.merge(one);
  }

  void by_product(const ProductForm& form, CheckMode mode) {
    constexpr Int most_direct_products = Int{1} << 24;
    const auto terms = static_cast<double>(form.depth * array.parts);
    const bool exact = card_.whole && *largest_[form.left] * *largest_[form.right] * terms <=
                                          Scorecard::largest_exact;
    if (!exact || mode == CheckMode::all || array.entries() <= most_direct_products / form.depth) {
      compare_product(form, inputs, result, card_, host);
    } else if (const auto row = wrong_row(form, inputs, result, host)) {
      std::vector<Int> entries(form.columns);
      std::iota(entries.begin(), entries.end(), *row * form.columns);
      by_entries(entries);
    }
  }

  Scorecard card_;
  std::vector<std::optional<double>> largest_;  // of each input, while all are integers
  std::vector<double> one_scale_;               // in every lane, if all entries have the same
};

}  // namespace

double largest_magnitude(const Matrix& matrix) {
  float largest = 0;
  for (const float value : matrix.values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  return largest;
}

Check check_formula(const CheckedOutput& output, const CheckSettings& settings) {
  return FormulaCheck(output).run(settings);
}

}  // namespace ringsim
