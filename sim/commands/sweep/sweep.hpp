// A sweep is every combination of the values of some axes, in a fixed order. Each combination is a
// point, and running it gives a row. This folder reads the lists of values, and turns the rows into
// a table, CSV, JSON or a chart for gnuplot. `compare` uses it as a sweep over kernels alone.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/task/run/report.hpp"

namespace ringsim {

struct Axis {
  std::string option;  // without its dashes, or "kernel"
  std::string key;     // the NAME of a --param or the PATH of a --set
  std::vector<std::string> values;

  // "nodes", "param.K", "set.node.registers".
  [[nodiscard]] std::string name() const { return key.empty() ? option : option + "." + key; }
  [[nodiscard]] bool varies() const { return values.size() > 1; }
  [[nodiscard]] bool holds_numbers() const;
  // A value in a sentence, a title or a legend, where it has to explain itself: "16 nodes", "K=4".
  [[nodiscard]] std::string label(std::size_t place) const;
};

// The first changes slowest. The first is always the machine, and the last the kernel.
using Axes = std::vector<Axis>;

// The longest list of numbers, or else the longest list. Plots have it across by default.
std::size_t main_axis(const Axes& axes);

// Refuses more than most_points.
Int point_count(const Axes& axes);

// For each axis, the place of the point's value. Points count from 0.
std::vector<std::size_t> point_at(const Axes& axes, Int point);

// Every `count`th point from `first`. Dealing them out shares the costly end of a range evenly.
struct Shard {
  Int first = 0;
  Int count = 1;

  [[nodiscard]] Int size(Int points) const { return (points - first + count - 1) / count; }
  [[nodiscard]] Int point(Int place) const { return first + (place * count); }
};

// Reads I/N, where I counts from 1.
Shard parse_shard(std::string_view text);

// What came of one point.
struct SweepRow : Attempt {
  Int point = 0;
  std::vector<std::string> values;    // by axis
  std::vector<std::string> notes;     // on the machine
  std::vector<std::string> warnings;  // on the kernel and the options
};

// Runs `action`, and keeps its error as the row's. An interrupt is passed on.
void attempt(SweepRow& row, const std::function<void()>& action);

}  // namespace ringsim
