#include "sim/task/problem/streaks.hpp"

#include <algorithm>

namespace ringsim {
namespace {

// What a formula gains with each pass of a counter. NaN if that is not always the same.
double slope_of(const Graph& graph, Ref formula, std::size_t counter) {
  std::map<Ref, double> slopes;
  for (const Ref ref : needed_by(graph, {formula})) {
    const Vertex& at = graph[ref];
    const double a = slopes[at.a];
    const double b = slopes[at.b];
    slopes[ref] = (at.counters >> counter & 1U) == 0 ? 0
                  : at.op == Op::counter             ? 1
                  : at.op == Op::add                 ? a + b
                  : at.op == Op::subtract            ? a - b
                  : at.op != Op::multiply            ? NAN
                  : graph.constant(at.a)             ? *graph.constant(at.a) * b
                                                     : a * graph.constant(at.b).value_or(NAN);
  }
  return slopes[formula];
}

bool has_only_integers(const Graph& graph, Ref formula) {
  const std::vector<Ref> needed = needed_by(graph, {formula});
  return std::all_of(needed.begin(), needed.end(), [&](Ref ref) {
    const Vertex& at = graph[ref];
    if (at.op == Op::number) return at.number == std::floor(at.number) && std::abs(at.number) < 1e9;
    return at.op == Op::counter || (at.op < Op::sqrt && at.op != Op::divide);
  });
}

}  // namespace

Streaks::Streaks(const Graph& graph, const Placement& placement)
    : formulas(placement.formulas.begin(), placement.formulas.end() - 1) {
  const std::size_t rank = formulas.size();
  const std::size_t counter = placement.places.size() - 1;
  const Int places = placement.places.back();
  if (placement.block_words() == placement.parts && rank > 0 && counter > 0 && places > 1 &&
      places <= most_matrix_entries) {
    const auto stays = [&](Ref index) { return slope_of(graph, index, counter) == 0; };
    const double slope = slope_of(graph, formulas.back(), counter);
    if (slope >= 1 && slope <= most_matrix_entries &&
        std::all_of(formulas.begin(), formulas.end() - 1, stays) &&
        take_apart(graph, placement.formulas.back(), counter)) {
      length = places;
      step = static_cast<Int>(slope);
      return;
    }
  }
  formulas = placement.formulas;
  steady_ = {rank};
  limits_.clear();
}

// Says whether every part has one of the two forms.
bool Streaks::take_apart(const Graph& graph, Ref condition, std::size_t counter) {
  const Vertex& whole = graph[condition];
  if (slope_of(graph, condition, counter) == 0) {
    steady_.push_back(formulas.size());
    formulas.push_back(condition);
    return true;
  }
  // Definitions can repeat a part any number of times.
  constexpr std::size_t most_formulas = 64;
  if (formulas.size() > most_formulas || !has_only_integers(graph, condition)) return false;
  if (whole.op == Op::multiply) {
    return take_apart(graph, whole.a, counter) && take_apart(graph, whole.b, counter);
  }
  const bool negated = whole.op == Op::equal && whole.b == Ref::zero;
  const Vertex& test = negated ? graph[whole.a] : whole;
  const double gain = slope_of(graph, test.a, counter) - slope_of(graph, test.b, counter);
  if (test.op != Op::less || std::abs(gain) != 1) return false;
  limits_.push_back({formulas.size(), gain > 0, negated});
  formulas.insert(formulas.end(), {test.a, test.b});
  return true;
}

StreakPart Streaks::holding(const Evaluator& evaluator, int lane) const {
  for (const std::size_t part : steady_) {
    if (evaluator.result(part)[lane] == 0) return {};
  }
  double first = 0;
  auto end = static_cast<double>(length);
  for (const auto& [left, rises, negated] : limits_) {
    double gap = evaluator.result(left + 1)[lane] - evaluator.result(left)[lane];
    if (std::isnan(gap)) gap = -HUGE_VAL;       // nothing is less than a NaN
    const double turn = rises ? gap : 1 - gap;  // the first place with the other answer
    if (rises != negated) {
      end = std::min(end, turn);
    } else {
      first = std::max(first, turn);
    }
  }
  if (first >= end) return {};
  return {static_cast<std::int32_t>(first), static_cast<std::int32_t>(end)};
}

}  // namespace ringsim
