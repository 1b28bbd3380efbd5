#include "sim/inspect/labels/finding.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ringsim {
namespace {

std::optional<Occurrence> occurrence_of(const Record* record) {
  return record != nullptr ? std::optional(record->occurrence) : std::nullopt;
}

Finding rounds_badly(const std::string& name, const std::string& reason, const Record* record) {
  return {Verdict::Kind::cannot_prove,
          fmt::format("{} is right only if nothing is rounded, since {}", name, reason),
          occurrence_of(record), ""};
}

}  // namespace

std::optional<Finding> Examiner::result(Int word, Spot spot, bool explain) {
  using enum Verdict::Kind;
  const std::string name = words_.name(words_.result(word));
  if (!nodes_.written(spot.address, spot.node)) {
    return Finding{wrong, fmt::format("{} is never written on node {}", name, spot.node), {}, ""};
  }
  const auto [value, label] = nodes_.in_memory(spot.address, spot.node);
  auto sum = expand_fully(ledger_, label, budget_);
  if (!sum) return unknown(name, label);
  const std::optional<Polynomial> due = words_.terms(word);
  if (!due)
    return Finding{cannot_prove, name + " has a formula that is no sum of products", {}, ""};
  if (label == no_label && value != 0)
    sum->terms.push_back({-1, -1, value, nullptr, std::abs(value)});
  const Difference found = difference(words_, *due, sum->terms);
  if (found.lacking.empty() && found.surplus.empty()) {
    if (found.close) return detour(name, *sum, *due);
    return rounds_badly(name, "its factors are made of pieces that cancel", ledger_.record(label));
  }
  if (!explain) return Finding{};
  if (!found.surplus.empty() && (label != no_label || found.lacking.empty())) {
    // Later mistakes often follow from the first.
    const auto time = [](const Monomial& term) {
      return term.formed != nullptr ? term.formed->occurrence.instruction : -1;
    };
    const auto earliest = std::min_element(
        found.surplus.begin(), found.surplus.end(),
        [&](const Monomial& left, const Monomial& right) { return time(left) < time(right); });
    return surplus(name, found.lacking, *earliest, *due);
  }
  const std::string opening =
      label == no_label ? fmt::format("{} is the number {} and", name, value) : name;
  return shortfall(opening, found.lacking.front(), label, spot);
}

std::optional<Finding> Examiner::operand(Int word, Spot spot) {
  const LabelledWord held = nodes_.in_memory(spot.address, spot.node);
  if (held.label == Ledger::of_operand(word)) return std::nullopt;
  const std::string name = words_.name(words_.operand(word));
  const auto terms = expand(ledger_, held.label, budget_);
  if (!terms) return unknown(name, held.label);
  if (terms->size() == 1 && terms->front().a < 0 && terms->front().b == word &&
      std::abs(terms->front().coefficient - 1) < 1e-5) {
    return Finding{Verdict::Kind::cannot_prove,
                   name + " is put back only if nothing is rounded, since it is computed anew",
                   occurrence_of(ledger_.record(held.label)), ""};
  }
  const std::string text = terms->size() > 1 || held.label == no_label
                               ? short_label_text(&ledger_, held)
                               : label_text(&ledger_, held);
  return Finding{
      Verdict::Kind::wrong,
      fmt::format("{} is not put back: its place on node {} holds {}", name, spot.node, text),
      std::nullopt, ""};
}

Finding Examiner::unknown(const std::string& name, Label label) const {
  const Record* record = ledger_.record(label);
  std::string why = "has too many terms to multiply out";
  if (record == nullptr) {
    why = fmt::format("is computed after the {} operations that labels follow", most_records);
  } else if (record->kind == Record::Kind::reciprocal) {
    why = "depends on a reciprocal of the operands, taken";
  } else if (record->kind == Record::Kind::cubic) {
    why = "depends on a product of more than two operand entries, formed";
  }
  return {Verdict::Kind::cannot_prove, name + " " + why, occurrence_of(record), ""};
}

Finding Examiner::surplus(const std::string& name, const std::vector<Monomial>& lacking,
                          const Monomial& term, const Polynomial& due) const {
  std::string text = name;
  std::optional<Monomial> rival;
  if (!lacking.empty()) {
    // The product that was meant probably shares a factor with the one that was formed.
    auto meant = std::find_if(lacking.begin(), lacking.end(), [&](const Monomial& other) {
      return (other.a == term.a && term.a >= 0) || other.b == term.b;
    });
    if (meant == lacking.end()) meant = lacking.begin();
    text += fmt::format(" lacks {} and", to_text(words_, *meant));
    rival = *meant;
  }
  const auto own = std::find_if(due.begin(), due.end(), [&](const DueTerm& other) {
    return other.a == term.a && other.b == term.b && other.coefficient != 0;
  });
  const bool known = term.formed != nullptr;
  std::string after;
  if (own != due.end()) {
    const std::string right = to_text(words_, {term.a, term.b, own->coefficient});
    const double times = term.coefficient / own->coefficient;
    if (times > 1 && times == std::floor(times)) {
      text += fmt::format(" holds {} {:g} times{}", right, times, known ? ", last formed" : "");
    } else {
      text += fmt::format(" holds {} in place of {}{}", to_text(words_, term), right,
                          known ? ", formed" : "");
    }
  } else {
    text += fmt::format(" holds {}", to_text(words_, term));
    if (known) text += term.a >= 0 ? ", formed" : ", added";
    const auto home = term.a >= 0 ? words_.destination(term.a, term.b) : std::nullopt;
    if (home && home->term) {
      after = "; that product belongs in " + words_.name(words_.result(home->word));
    }
  }
  return {Verdict::Kind::wrong, text, occurrence_of(term.formed), after, {}, term, rival};
}

Finding Examiner::shortfall(const std::string& name, const Monomial& term, Label label,
                            Spot spot) const {
  const std::string text = fmt::format("{} lacks {}", name, to_text(words_, term));
  for (const Record& record : ledger_.records()) {
    if (term.a < 0) break;
    const auto a = ledger_.operand(record.a);
    const auto b = ledger_.operand(record.b);
    if (!a || !b || std::min(*a, *b) != term.a || std::max(*a, *b) != term.b) continue;
    return {Verdict::Kind::wrong, text + ", which is formed", record.occurrence,
            fmt::format(" but does not end up in its place on node {}", spot.node)};
  }
  const auto last = occurrence_of(ledger_.record(label));
  return {Verdict::Kind::wrong,
          text + (term.a >= 0 ? ", which is never formed" : "") +
              (last ? "; the sum gets its last term" : ""),
          last, ""};
}

// (x + y) - y and (x * 1e30) / 1e30 are x in exact arithmetic, but not in binary32. So if every
// term of the formula has the factor 1, no term may be scaled or cancelled on the way. If the
// formula has factors, as an FFT's roots of unity are, a kernel may build them in steps, within
// limits.
std::optional<Finding> Examiner::detour(const std::string& name, const Expanded& sum,
                                        const Polynomial& due) const {
  bool has_factors = ledger_.survey().has_factors;
  double size = 0;
  for (const DueTerm& term : due) {
    has_factors = has_factors || term.magnitude != 1;
    size += term.magnitude;
  }
  if (sum.scaling > most_scaling * std::max(1.0, size) || sum.scaling == HUGE_VAL) {
    return rounds_badly(name, "a number on its way may overflow or underflow binary32",
                        sum.scaled_most);
  }
  if (sum.scaled != nullptr && !has_factors) {
    return rounds_badly(name, "a term is scaled, and later scaled back", sum.scaled);
  }
  if (const Monomial* term = cancelling(words_, due, sum.terms, has_factors ? 1000 : 1)) {
    return rounds_badly(name,
                        fmt::format("{} is added and taken away again",
                                    term->b < 0 ? "a number" : to_text(words_, {term->a, term->b})),
                        term->formed);
  }
  return std::nullopt;
}

}  // namespace ringsim
