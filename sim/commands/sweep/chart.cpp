#include "sim/commands/sweep/chart.hpp"

#include <algorithm>
#include <array>

#include "sim/commands/report/text.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {

Chart comparison_chart(std::span<const Report> reports) {
  const Report& first = reports.front();
  Chart chart{Chart::Kind::stacked_rows, machine_line(first.machine), "kernel", "cycles", {}, {}};
  Int longest = 0;
  bool one_problem = !first.problem.name.empty();
  for (const Report& report : reports) {
    chart.categories.push_back(short_name(report.kernel) +
                               (report.check && !report.check->passed ? " (wrong)" : ""));
    longest = std::max(longest, report.total.cycles);
    one_problem = one_problem && report.problem.name == first.problem.name;
  }
  if (one_problem) {
    chart.title +=
        fmt::format("; {} {}, {}", first.problem.name, size_text(first.problem, first.problem.size),
                    type_names[first.problem.parts - 1]);
  }
  double unit = 1;
  for (const std::string_view name : {"thousands", "millions", "billions", "trillions"}) {
    if (static_cast<double>(longest) < 2000 * unit) break;
    unit *= 1000;
    chart.y_label = fmt::format("cycles ({})", name);
  }
  // In the order and the colours of the bars in the text.
  constexpr std::array<std::pair<Cause, int>, 5> causes{{{Cause::arithmetic, 2},
                                                         {Cause::memory, 0},
                                                         {Cause::shift, 4},
                                                         {Cause::latency, 3},
                                                         {Cause::control, 5}}};
  for (const auto& [cause, colour] : causes) {
    Series series{std::string(cause_names[static_cast<int>(cause)]), colour, 0, {}};
    for (const Report& report : reports) {
      series.points.emplace_back(series.points.size(),
                                 static_cast<double>(report.total.causes[cause]) / unit);
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

}  // namespace ringsim
