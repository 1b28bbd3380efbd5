#include "sim/commands/fit/fit_report.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

constexpr std::size_t most_misses_shown = 10;

std::string measured_size(const Measurements& measured, const Measurement& row) {
  const double size = row.words / measured.size.worth;
  const bool whole = size == std::floor(size) && size < 1e18;
  return fmt::format("{} {}", whole ? grouped(static_cast<Int>(size)) : significant(size),
                     measured.size.name);
}

std::string measured_time(const Measurements& measured, double cycles) {
  const double time = cycles / measured.time.worth;
  return fmt::format("{} {}", time < 1e4 ? fmt::format("{:.4g}", time) : significant(time),
                     measured.time.name);
}

std::string line_text(const LinkFit& fit, Int stride) {
  const FittedLine line = fit.lines.at(stride);
  const double gigabytes = 4 * fit.machine.clock_mhz / 1e3 / line.per_word;
  return fmt::format("{}: a start-up of {}, then {:.4g} GB/s ({:.4g} cycles a word)",
                     stride == 0 ? "between neighbours" : fmt::format("stride {}", stride),
                     measured_time(fit.measured, line.startup), gigabytes, line.per_word);
}

// Those that are left out come first, and then the worst.
std::vector<std::string> missed_points(const LinkFit& fit) {
  std::vector<Measurement> missed = fit.measured.rows;
  std::erase_if(missed, [&](const auto& row) {
    return !row.disturbed && std::abs(fit.error_of(row)) <= tolerable_miss;
  });
  std::sort(missed.begin(), missed.end(), [&](const auto& x, const auto& y) {
    return std::tuple(!x.disturbed, -std::abs(fit.error_of(x)), x.stride, x.words) <
           std::tuple(!y.disturbed, -std::abs(fit.error_of(y)), y.stride, y.words);
  });
  std::vector<std::string> lines;
  for (const Measurement& row : missed) {
    if (lines.size() == most_misses_shown) {
      lines.push_back(fmt::format("and {} more that are off by over {:.0f} %",
                                  missed.size() - most_misses_shown, 100 * tolerable_miss));
      break;
    }
    lines.push_back(fmt::format(
        "off by {:+.0f} %{}: {}{} took {}, and the fit gives {}", 100 * fit.error_of(row),
        row.disturbed ? ", so left out" : "", measured_size(fit.measured, row),
        row.stride == 0 ? "" : fmt::format(" at stride {}", row.stride),
        measured_time(fit.measured, row.cycles), measured_time(fit.measured, fit.cycles_for(row))));
  }
  return lines;
}

// Without strides, the topology multiplies what was measured.
std::optional<std::string> topology_line(const LinkFit& fit) {
  const Machine& machine = fit.machine;
  const std::optional<Cost> cost = Network(machine).cost(1, machine.nodes);
  if (fit.measured.have_strides() || !cost || *cost == 0 || *cost == unit_cost) return std::nullopt;
  return fmt::format("note: the {} is kept, on which a shift by 1 costs {} such transfers",
                     describe_interconnect(machine), cost_text(*cost));
}

// Says so if whole cycles change some time by more than the noise.
std::optional<std::string> clock_warning(const LinkFit& fit) {
  constexpr double enough_cycles = 50;  // which rounding changes by 1 % at most
  const Measurements& measured = fit.measured;
  std::optional<Measurement> shortest;
  for (Measurement row : measured.rows) {
    row.cycles = fit.unrounded.at(row.stride).at(row.words);
    if (row.cycles <= 0 || std::abs(fit.error_of(row)) <= timing_noise) continue;
    if (!shortest || row.cycles < shortest->cycles) shortest = row;
  }
  if (!shortest || measured.time.name == "cycles") return std::nullopt;
  const double mhz = fit.machine.clock_mhz;
  const double finer = std::min(
      most_clock_mhz, std::pow(10, std::ceil(std::log10(mhz * enough_cycles / shortest->cycles))));
  return fmt::format(
      "warning: the clock of {} MHz is too coarse for these links: the machine has a start-up of "
      "{} in place of {}. {}",
      mhz, measured_time(measured, fit.lines.at(shortest->stride).startup),
      measured_time(measured, fit.unrounded.at(shortest->stride).startup),
      finer > mhz
          ? fmt::format("Add --set clock_mhz={:.15g}, and give the nodes' rates in those cycles",
                        finer)
          : "Check the unit of the times");
}

std::vector<std::string> lines_and_misses(const LinkFit& fit) {
  std::vector<std::string> lines;
  lines.reserve(fit.lines.size());
  for (const auto& [stride, line] : fit.lines) lines.push_back(line_text(fit, stride));
  std::vector<Measurement> rows = fit.measured.rows;
  const bool all = std::erase_if(rows, [](const Measurement& row) { return row.disturbed; }) == 0;
  double mean = 0;
  double worst = 0;
  std::size_t misses = 0;
  for (const Measurement& row : rows) {
    mean += std::abs(fit.error_of(row)) / static_cast<double>(rows.size());
    misses += std::abs(fit.error_of(row)) > tolerable_miss ? 1 : 0;
    worst = std::max(worst, std::abs(fit.error_of(row)));
  }
  lines.push_back(fmt::format("the mean error over {} is {} %, and the largest {} %",
                              counted(std::ssize(rows), all ? "point" : "remaining point"),
                              percent(mean), percent(worst)));
  const std::vector<std::string> missed = missed_points(fit);
  lines.insert(lines.end(), missed.begin(), missed.end());
  if (2 * misses >= rows.size() || mean > tolerable_miss) {
    lines.emplace_back(
        "warning: a poor fit: one start-up and one rate do not describe these times; keep only the "
        "sizes that your kernel sends");
  }
  return lines;
}

}  // namespace

// If a coarse clock has bent the lines, the errors are those from before the rounding. Else good
// measurements would be reported as a poor fit.
std::vector<std::string> fit_summary(const LinkFit& fit) {
  const std::optional<std::string> warning = clock_warning(fit);
  LinkFit judged = fit;
  if (warning) judged.lines = fit.unrounded;
  std::vector<std::string> lines = lines_and_misses(judged);
  if (warning) lines.insert(lines.begin(), {*warning, "before that rounding, the fit is:"});
  if (const auto topology = topology_line(fit)) lines.push_back(*topology);
  return lines;
}

std::string fit_csv(const LinkFit& fit) {
  const Measurements& measured = fit.measured;
  const auto cell = [](double value) { return fmt::format("{:.7g}", value); };
  std::string text = csv_line({"stride", measured.size.name, "measured", "fitted", "error"});
  for (const Measurement& row : measured.rows) {
    text += csv_line({row.stride == 0 ? "" : std::to_string(row.stride),
                      fmt::format("{}", row.words / measured.size.worth),
                      cell(row.cycles / measured.time.worth),
                      cell(fit.cycles_for(row) / measured.time.worth), cell(fit.error_of(row))});
  }
  return text;
}

Chart fit_chart(const LinkFit& fit) {
  const Measurements& measured = fit.measured;
  Chart chart{Chart::Kind::lines,
              fit.machine.description,
              measured.size.name,
              fmt::format("time ({})", measured.time.name),
              {},
              {}};
  int colour = 0;
  for (const auto& [stride, line] : fit.lines) {
    const std::string which = stride == 0 ? "" : fmt::format("stride {}, ", stride);
    Series taken{which + "measured", colour, 0, {}};
    Series fitted{which + "fitted", colour++, 1, {}};
    for (const Measurement& row : measured.rows) {
      // A size of 0 has no place on a logarithmic axis.
      if (row.stride != stride || row.words == 0) continue;
      const double size = row.words / measured.size.worth;
      taken.points.emplace_back(size, row.cycles / measured.time.worth);
      fitted.points.emplace_back(size, line.at(row.words) / measured.time.worth);
    }
    for (Series* series : {&taken, &fitted}) {
      std::sort(series->points.begin(), series->points.end());
      chart.series.push_back(*series);
    }
  }
  return chart;
}

}  // namespace ringsim
