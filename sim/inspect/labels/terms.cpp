#include "sim/inspect/labels/terms.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace ringsim {
namespace {

// The value of a label that is a plain number.
std::optional<double> number_of(const Ledger& ledger, Label label) {
  if (label.number() == no_label.number()) return 0;
  if (label.number() == label_one.number()) return label.sign();
  const Record* record = ledger.record(label);
  if (record == nullptr || record->kind != Record::Kind::number) return std::nullopt;
  return label.sign() * static_cast<double>(record->number);
}

std::vector<Monomial> collected(std::vector<Monomial> terms) {
  // Of like terms, the one that was formed last comes first, and stands for their sum.
  const auto key = [](const Monomial& term) {
    const Occurrence occurrence = term.formed != nullptr ? term.formed->occurrence : Occurrence();
    return std::tuple(term.a, term.b, -occurrence.instruction, occurrence.node, term.coefficient);
  };
  std::sort(terms.begin(), terms.end(),
            [&](const Monomial& left, const Monomial& right) { return key(left) < key(right); });
  std::vector<Monomial> sums;
  for (const Monomial& term : terms) {
    if (!sums.empty() && sums.back().a == term.a && sums.back().b == term.b) {
      sums.back().coefficient += term.coefficient;
      sums.back().magnitude += term.magnitude;
    } else {
      sums.push_back(term);
    }
  }
  return sums;
}

// Records refer only to earlier ones. Taking the latest first, each is opened once with its whole
// weight, however many paths lead to it.
class Expansion {
 public:
  Expansion(const Ledger& ledger, Int& budget) : ledger_(ledger), budget_(budget) {}

  std::optional<Expanded> of(Label label) {
    if (ledger_.opaque(label)) return std::nullopt;
    take(label, {1, 1}, nullptr);
    while (!pending_.empty()) {
      const auto [number, weight] = *pending_.begin();
      pending_.erase(pending_.begin());
      if (--budget_ < 0 || !open(*ledger_.record(Label::of(number)), weight)) return std::nullopt;
    }
    found_.terms = collected(std::move(found_.terms));
    return std::move(found_);
  }

 private:
  // The sum over all paths, and that of their magnitudes.
  struct Weight {
    double sum = 0;
    double magnitude = 0;

    [[nodiscard]] Weight times(double factor) const {
      return {sum * factor, magnitude * std::abs(factor)};
    }
  };

  void take(Label label, Weight weight, const Record* user) {
    const std::optional<double> number = number_of(ledger_, label);
    weight = weight.times(number.value_or(label.sign()));
    if (weight.magnitude == 0) return;
    if (const auto word = ledger_.operand(label); word || number) {
      found_.terms.push_back({-1, word.value_or(-1), weight.sum, user, weight.magnitude});
    } else {
      Weight& all = pending_[label.number()];
      all = {all.sum + weight.sum, all.magnitude + weight.magnitude};
    }
  }

  void note_scaling(double scaling, const Record* record) {
    if (scaling <= found_.scaling) return;
    found_.scaling = std::isnan(scaling) ? HUGE_VAL : scaling;
    found_.scaled_most = record;
  }

  bool open(const Record& record, Weight weight) {
    note_scaling(std::max<double>(record.number, weight.magnitude), &record);
    take(record.c, weight, &record);
    for (const auto& [factor, other] : {std::pair(record.b, record.a), {record.a, record.b}}) {
      const auto number = number_of(ledger_, factor);
      if (!number) continue;
      const bool of_operands = !number_of(ledger_, other);
      if (of_operands && std::abs(*number) != 1) found_.scaled = &record;
      if (of_operands && *number == 0) note_scaling(HUGE_VAL, &record);
      take(other, weight.times(*number), &record);
      return true;
    }
    // Both factors depend on the operands, so each has degree 1 and this goes no deeper.
    const auto left = expand_fully(ledger_, record.a, budget_);
    const auto right = expand_fully(ledger_, record.b, budget_);
    if (!left || !right) return false;
    budget_ -= std::ssize(left->terms) * std::ssize(right->terms);
    if (budget_ < 0) return false;
    for (const Expanded* factor : {&*left, &*right}) {
      note_scaling(factor->scaling, factor->scaled_most);
      if (factor->scaled != nullptr) found_.scaled = factor->scaled;
    }
    note_scaling(weight.magnitude * std::max(ledger_.size(record.a), ledger_.size(record.b)),
                 &record);
    for (const Monomial& x : left->terms) {
      for (const Monomial& y : right->terms) {
        found_.terms.push_back({std::min(x.b, y.b), std::max(x.b, y.b),
                                weight.sum * x.coefficient * y.coefficient, &record,
                                weight.magnitude * x.magnitude * y.magnitude});
      }
    }
    return true;
  }

  const Ledger& ledger_;
  Int& budget_;
  std::map<Int, Weight, std::greater<>> pending_;
  Expanded found_;
};

// "sum x[2..6]", for a plain sum of neighbours in a real vector.
std::optional<std::string> run_of_entries(const Ledger* ledger, LabelledWord word) {
  if (word.label == no_label || ledger->words().is_product()) return std::nullopt;
  Int budget = 100'000;
  const auto terms = expand(*ledger, word.label, budget);
  if (!terms || terms->size() < 2 || terms->front().b < 0) return std::nullopt;
  Int next = terms->front().b;
  for (const Monomial& term : *terms) {
    if (term.a >= 0 || term.b != next++ || term.coefficient != 1) return std::nullopt;
  }
  const Entry first = ledger->words().operand(terms->front().b);
  const Variable& array = ledger->words().problem().variable(first.variable);
  const Int end = first.cell.row + std::ssize(*terms);
  if (array.extents.size() != 1 || array.parts != 1 || end > array.rows()) return std::nullopt;
  return fmt::format("sum {}[{}..{}]", array.name, first.cell.row, end);
}

// The entries that a term's factors are parts of, each by its first word.
template <class Term>
std::pair<Int, Int> entries_of(const ProblemWords& words, const Term& term) {
  const auto first_part = [&](Int word) {
    return word < 0 ? word : word - words.operand(word).part;
  };
  return {first_part(term.a), first_part(term.b)};
}

// Most right kernels have the very terms of the formula, which is quick to see.
bool same_terms(const Polynomial& due, const std::vector<Monomial>& terms) {
  return std::equal(due.begin(), due.end(), terms.begin(), terms.end(),
                    [](const DueTerm& x, const Monomial& y) {
                      return std::tie(x.a, x.b, x.coefficient, x.magnitude) ==
                             std::tie(y.a, y.b, y.coefficient, y.magnitude);
                    });
}

}  // namespace

std::optional<Expanded> expand_fully(const Ledger& ledger, Label label, Int& budget) {
  return Expansion(ledger, budget).of(label);
}

std::optional<std::vector<Monomial>> expand(const Ledger& ledger, Label label, Int& budget) {
  std::optional<Expanded> all = expand_fully(ledger, label, budget);
  if (!all) return std::nullopt;
  std::erase_if(all->terms, [](const Monomial& term) { return term.coefficient == 0; });
  return std::move(all->terms);
}

// A factor is close if its error is within 1e-5 of its right value. For a complex factor both parts
// count towards that value, and a factor that should be 0 is held against the least other one. An
// error is only slight, and in no list, if it is within 1e-5 of the pieces that the kernel added up
// to make the factor.
Difference difference(const ProblemWords& words, const Polynomial& due,
                      const std::vector<Monomial>& terms) {
  if (same_terms(due, terms)) return {};
  std::map<std::pair<Int, Int>, double> open, sizes;
  double noise = 0;  // what binary64 makes of a factor such as sin(pi)
  for (const DueTerm& term : due) {
    open[{term.a, term.b}] = term.coefficient;
    sizes[entries_of(words, term)] += std::abs(term.coefficient);
    if (term.b >= 0) noise = std::max(noise, 1e-12 * std::abs(term.coefficient));
  }
  double least = HUGE_VAL;
  for (const auto& [factors, size] : sizes) {
    if (size > noise) least = std::min(least, size);
  }
  Difference result;
  const auto note = [&](std::vector<Monomial>& list, const Monomial& term, double error) {
    const auto within = [&](double size) { return std::abs(error) <= (1e-5 * size) + noise; };
    const double size = sizes[entries_of(words, term)];
    const bool slight = within(std::max(size, term.magnitude));
    result.close = result.close && slight && within(std::max(size, least));
    if (!slight) list.push_back(term);
  };
  for (const Monomial& term : terms) {
    if (term.coefficient == 0) continue;
    const auto found = open.extract({term.a, term.b});
    note(result.surplus, term, term.coefficient - (found ? found.mapped() : 0));
  }
  for (const auto& [factors, coefficient] : open) {
    note(result.lacking, {factors.first, factors.second, coefficient}, coefficient);
  }
  return result;
}

const Monomial* cancelling(const ProblemWords& words, const Polynomial& due,
                           const std::vector<Monomial>& terms, double leeway) {
  if (same_terms(due, terms)) return nullptr;
  std::map<std::pair<Int, Int>, double> room;
  double noise = 0;
  for (const DueTerm& term : due) {
    room[entries_of(words, term)] += leeway * term.magnitude;
    noise = std::max(noise, 1e-12 * term.magnitude);
  }
  for (const Monomial& term : terms) {
    double& left = room[entries_of(words, term)];
    left -= term.magnitude;
    if (left < -noise) return &term;
  }
  return nullptr;
}

std::string to_text(const ProblemWords& words, const Monomial& term) {
  if (term.b < 0) return fmt::format("{:g}", term.coefficient);
  std::string text = term.coefficient < 0 ? "-" : "";
  if (std::abs(term.coefficient) != 1) text = fmt::format("{:g}·", term.coefficient);
  if (term.a >= 0) text += words.name(words.operand(term.a)) + "·";
  return text + words.name(words.operand(term.b));
}

std::string label_text(const Ledger* ledger, LabelledWord word, Int most_terms) {
  if (word.label == no_label) return fmt::format("{}", word.value);
  Int budget = 1'000'000;
  const auto terms = expand(*ledger, word.label, budget);
  if (!terms) return "?";
  if (terms->empty()) return "0";
  std::string text;
  for (Int i = 0; i < std::min<Int>(std::ssize(*terms), most_terms); ++i) {
    Monomial term = (*terms)[i];
    if (i > 0) {
      text += term.coefficient < 0 ? " - " : " + ";
      term.coefficient = std::abs(term.coefficient);
    }
    text += to_text(ledger->words(), term);
  }
  const Int more = std::ssize(*terms) - most_terms;
  return more > 0 ? fmt::format("{} + {} more", text, more) : text;
}

std::string short_label_text(const Ledger* ledger, LabelledWord word) {
  const Tally tally = word.label == no_label ? Tally() : ledger->tally(word.label);
  if (tally.word < 0) return run_of_entries(ledger, word).value_or(label_text(ledger, word, 1));
  const ProblemWords& words = ledger->words();
  const bool wrong = tally.stray || (tally.terms >= words.terms_each() && !ledger->complete(tally));
  return fmt::format("{} {}/{}{}", words.name(words.result(tally.word)), tally.terms,
                     words.terms_each(), wrong ? "!" : "");
}

}  // namespace ringsim
