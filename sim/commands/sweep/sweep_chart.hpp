// Plots one figure of a sweep against one of its axes, with a series for each combination of the
// others.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "sim/commands/report/figures.hpp"
#include "sim/commands/sweep/chart.hpp"
#include "sim/commands/sweep/sweep.hpp"

namespace ringsim {

class SweepChart {
 public:
  // Refuses at once what could not be drawn. Without `x`, takes the longest axis of numbers.
  // Without a place in figures(), shows the first, or the cycles if some run counts no flops.
  SweepChart(const Axes& axes, const std::optional<std::string>& x, std::optional<int> figure);

  void add(const SweepRow& row);

  // Without the series in which no point ran.
  [[nodiscard]] Chart chart() const;

 private:
  // The axes that vary, but for x, make up the series.
  [[nodiscard]] Int series_of(Int point) const;

  const Axes& axes_;
  std::size_t x_;
  Figure figure_;
  Axes others_;
  Chart chart_;
  std::map<double, double> bounds_;  // the least lower bound at each x
  std::set<Int> node_counts_;
  std::set<Int> sizes_;  // of generated operands
  bool lacks_flops_ = false;
  std::unique_ptr<SweepChart> without_flops_;  // if the figure is left open
};

}  // namespace ringsim
