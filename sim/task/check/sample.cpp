// Chooses the entries that stand for an output, where comparing all would take longer than the run.
#include <numeric>

#include "isa/base/random.hpp"
#include "sim/task/check/formula_check.hpp"
#include "sim/task/check/product.hpp"
#include "sim/task/problem/transfer.hpp"

namespace ringsim {

// The choice depends on the result, so a kernel cannot know it beforehand.
std::vector<Int> sample_of(const CheckedOutput& output, double run_work) {
  const auto& [problem, placement, inputs, evaluation, result, host, array] = output;
  // Where helpers are worked out row by row, a sample saves their work too if it takes whole rows.
  const bool by_rows = rows_at_once(*problem.formulas).has_value();
  const Int length = by_rows ? array.row_length() : 1;  // of a part, which is taken or left
  double work = evaluation.work(placement.variable);
  for (const int helper : problem.variables(Variable::Role::helper)) {
    if (by_rows) work += evaluation.work(helper);
  }
  // This much takes about half as long as the run, or else a fiftieth of a second. A short formula
  // is quicker to work out than to sample.
  const double affordable = std::max(0x1p28, run_work / 14);
  const auto entries = static_cast<double>(array.entries());
  if (work < std::max({0x1p31, 1.5 * affordable, 3000 * entries})) return {};

  // Always in it: the first and the last entry, and the first that is infinite or NaN.
  const auto broken = std::find_if(result.values.begin(), result.values.end() - 1,
                                   [](float value) { return !std::isfinite(value); });
  std::vector<Int> parts{0, (array.entries() - 1) / length,
                         (broken - result.values.begin()) / array.parts / length};
  if (by_rows && array.chained && array.chained->rows == array.rows()) {
    const std::vector<Int> worst = worst_rows(*problem.formulas, array, inputs, result, host);
    parts.insert(parts.end(), worst.begin(), worst.end());
  }
  // The others are met in a random order, and taken while a node lacks its share.
  const Int nodes = placement.places.front();
  std::vector<Int> lacks(nodes,
                         std::max<Int>(1, static_cast<Int>(affordable / work * entries) / nodes));
  const std::vector<Spot> spots = Transfer(problem, placement, host).spots();
  std::vector<Int> order(array.entries() / length);
  std::iota(order.begin(), order.end(), 0);
  Random random(digest_of(result, host));
  for (std::size_t i = 0; i < order.size(); ++i) {
    std::swap(order[i], order[i + (random.next() % (order.size() - i))]);
    const auto words =
        std::span(spots).subspan(order[i] * length * result.parts, length * result.parts);
    if (std::none_of(words.begin(), words.end(), [&](Spot at) { return lacks[at.node] > 0; }))
      continue;
    for (std::size_t word = 0; word < words.size(); word += result.parts) --lacks[words[word].node];
    parts.push_back(order[i]);
  }
  std::sort(parts.begin(), parts.end());
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  std::vector<Int> sample(parts.size() * length);
  for (Int i = 0; i < std::ssize(sample); ++i)
    sample[i] = (parts[i / length] * length) + (i % length);
  return sample;
}

}  // namespace ringsim
