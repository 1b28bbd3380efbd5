#include "sim/commands/sweep/sweep_chart.hpp"

#include <algorithm>
#include <map>

#include "isa/base/spelling.hpp"
#include "sim/commands/report/conclusion.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

constexpr Int most_series = 24;
constexpr Int most_categories = 40;

int place_of_cycles() {
  const std::vector<std::string> names = figure_names();
  return static_cast<int>(std::find(names.begin(), names.end(), "cycles") - names.begin());
}

std::size_t chosen_axis(const Axes& axes, const std::optional<std::string>& name) {
  if (!name) return main_axis(axes);
  std::vector<std::string> names;
  for (const Axis& axis : axes) {
    if (axis.name() == *name) return names.size();
    names.push_back(axis.name());
  }
  throw input_error("--plot-x {}: expected {}, which this sweep has values for", *name,
                    listed(names));
}

std::string axis_label(const Axis& axis) {
  if (axis.option == "nodes") return "nodes p";
  if (axis.option == "size") return axis.holds_numbers() ? "size n" : "size";
  if (axis.option == "block") return "block edge";
  return axis.key.empty() ? axis.option : axis.key;
}

// The colour tells the kernel, or else the last of the axes, and the style tells the rest.
Series empty_series(const Axes& others, Int number) {
  Series series;
  const std::vector<std::size_t> places = point_at(others, number);
  for (std::size_t i = others.size(); i-- > 0;)
    append(series.name, ", ", others[i].label(places[i]));
  const Int colours = others.empty() ? 1 : std::ssize(others.back().values);
  series.colour = static_cast<int>(number % colours);
  series.style = static_cast<int>(number / colours);
  return series;
}

}  // namespace

SweepChart::SweepChart(const Axes& axes, const std::optional<std::string>& x,
                       std::optional<int> figure)
    : axes_(axes), x_(chosen_axis(axes, x)), figure_(figure) {
  const Axis& across = axes[x_];
  chart_.kind = across.holds_numbers() ? Chart::Kind::lines : Chart::Kind::bars;
  chart_.x_label = axis_label(across);
  for (const Axis& axis : axes) {
    if (&axis == &across) continue;
    if (axis.varies()) {
      others_.push_back(axis);
    } else if (axis.option != "nodes") {
      append(chart_.title, ", ", axis.label(0));
    }
  }
  const Int count = point_count(others_);
  if (count > most_series) {
    throw input_error(
        "a plot may have {} series, and against {} this sweep has {}; give fewer values, or choose "
        "another --plot-x",
        most_series, across.name(), count);
  }
  for (Int i = 0; i < count; ++i) chart_.series.push_back(empty_series(others_, i));
  if (chart_.kind == Chart::Kind::lines) return;
  if (std::ssize(across.values) > most_categories) {
    throw input_error("a plot may have {} groups of bars, and {} has {} values; give fewer",
                      most_categories, across.name(), across.values.size());
  }
  for (const std::string& value : across.values) {
    chart_.categories.push_back(across.option == "kernel" ? short_name(value) : value);
  }
}

Int SweepChart::series_of(Int point) const {
  const std::vector<std::size_t> places = point_at(axes_, point);
  Int number = 0;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (i != x_) number = (number * std::ssize(axes_[i].values)) + static_cast<Int>(places[i]);
  }
  return number;
}

double SweepChart::x_of(std::size_t place) const {
  return chart_.kind == Chart::Kind::lines ? as_decimal(axes_[x_].values[place]).value()
                                           : static_cast<double>(place);
}

std::vector<Band> SweepChart::bands(const Leads& leads) const {
  // Between groups of bars, a band takes only the gap.
  const double inset = chart_.kind == Chart::Kind::bars ? 0.4 : 0;
  std::vector<Band> all;
  for (const LeadChange& change : leads.changes(x_)) {
    all.push_back({x_of(change.from) + inset, x_of(change.to) - inset,
                   "to " + change.winner + (change.setting.empty() ? "" : ", " + change.setting)});
  }
  return all;
}

void SweepChart::add(const SweepRow& row) {
  // A wrong result has no place among the others' figures.
  if (!row.report || !is_ranked(*row.report)) return;
  const Report& report = *row.report;
  node_counts_.insert(report.machine.nodes);
  if (report.seed) sizes_.insert(report.problem.size.largest());
  const double x = x_of(point_at(axes_, row.point)[x_]);
  marks_.push_back({series_of(row.point), x, figures()[figure_.value_or(0)].of(report),
                    static_cast<double>(report.total.cycles), report.padding,
                    report.of_bound().value_or(0), report.flops != 0});
}

Chart SweepChart::chart(const Leads& leads) const {
  const auto has_flops = [](const Mark& mark) { return mark.has_flops; };
  const bool in_cycles = !figure_ && !std::all_of(marks_.begin(), marks_.end(), has_flops);
  const Figure& figure = figures()[in_cycles ? place_of_cycles() : figure_.value_or(0)];
  Chart chart = chart_;
  chart.y_label = figure.label;
  chart.bands = bands(leads);
  std::map<double, double> bounds;  // the least lower bound at each x
  for (const Mark& mark : marks_) {
    if (figure.counts_flops && !mark.has_flops) continue;
    const double y = in_cycles ? mark.cycles : mark.y;
    Series& series = chart.series[mark.series];
    series.points.emplace_back(mark.x, y);
    if (figure.counts_flops && mark.padding > 0) {
      series.with_padding.emplace_back(mark.x, y / (1 - mark.padding));
    }
    if (figure.counts_words && mark.of_bound > 0) {
      double& least = bounds.try_emplace(mark.x, y / mark.of_bound).first->second;
      least = std::min(least, y / mark.of_bound);
    }
  }

  if (node_counts_.size() == 1) append(chart.title, "; ", counted(*node_counts_.begin(), "node"));
  // The default size follows the machine, so the points do not all do the same work.
  const auto is_size = [](const Axis& axis) { return axis.option == "size"; };
  if (sizes_.size() > 1 && std::none_of(axes_.begin(), axes_.end(), is_size)) {
    append(chart.title, "; ",
           fmt::format("sizes from {} to {}", *sizes_.begin(), *sizes_.rbegin()));
  }
  chart.series.push_back({"lower bound", 6, 1, {bounds.begin(), bounds.end()}});
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
  for (Series& series : chart.series) std::sort(series.points.begin(), series.points.end());
  return chart;
}

}  // namespace ringsim
