#include "sim/commands/sweep/table.hpp"

#include <algorithm>
#include <map>

#include "isa/base/spelling.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

// What was asked for, and over that what the run made of it.
std::map<std::string, std::string> setting_of(const Axes& axes, const SweepRow& row) {
  std::map<std::string, std::string> setting;
  for (std::size_t i = 0; i < axes.size(); ++i) setting[axes[i].name()] = row.values[i];
  setting["kernel"] = short_name(setting["kernel"]);
  if (row.machine) {
    setting["nodes"] = std::to_string(row.machine->nodes);
    setting["network"] = describe_interconnect(*row.machine);
  }
  if (row.report && !row.report->problem.name.empty()) {
    const Problem& problem = row.report->problem;
    const auto& named = problem.size.named;
    const auto is_largest = [&](const auto& size) { return size.second == problem.size.largest(); };
    const bool alike = !named.empty() && std::all_of(named.begin(), named.end(), is_largest);
    setting.emplace("size", alike ? std::to_string(named[0].second) : problem.size.text());
    setting["type"] = type_names[problem.parts - 1];
    if (problem.has_blocks) {
      setting["block"] = std::to_string(problem.block);
      setting["mapping"] = to_text(problem.mapping);
    }
  }
  if (row.report && row.report->tuned) setting["tuned"] = tuned_line(*row.report);
  return setting;
}

Row figures_of(const Report& report) {
  Row figures{grouped(report.total.shifts.count),
              grouped(report.total.shifts.words),
              grouped(report.total.cycles),
              of_peak_text(report, report.efficiency.of_peak),
              report.padding > 0 ? percent(report.padding) : "",
              report.check ? verdict_word(report, false) : ""};
  if (!all_met(report.budgets)) figures.back() += report.check ? ", over budget" : "over budget";
  return figures;
}

}  // namespace

SweepTable::SweepTable(const Axes& axes) : axes_(axes) {
  const auto add_keys = [&](std::string_view option) {
    for (const Axis& axis : axes) {
      if (axis.option != option) continue;
      const bool numbers = std::all_of(axis.values.begin(), axis.values.end(), as_decimal);
      columns_.push_back({axis.name(), numbers ? 'r' : 'l', false, {}});
    }
  };
  columns_ = {{"machine", 'l', false, {}}, {"nodes", 'r', false, {}}, {"network", 'l', false, {}}};
  add_keys("set");
  for (const std::string name : {"size", "type", "block", "mapping"}) {
    columns_.push_back({name, name == "size" || name == "block" ? 'r' : 'l', false, {}});
  }
  add_keys("param");
  columns_.push_back({"kernel", 'l', false, {}});
  columns_.push_back({"tuned", 'l', false, {}});
  for (Column& column : columns_) {
    column.always = std::any_of(axes.begin(), axes.end(), [&](const Axis& axis) {
      return axis.name() == column.name && (axis.varies() || axis.option == "kernel");
    });
  }
}

void SweepTable::add(const SweepRow& row) {
  auto setting = setting_of(axes_, row);
  Entry& entry = entries_.emplace_back();
  for (Column& column : columns_) {
    const std::string& cell = entry.setting.emplace_back(printable(setting[column.name]));
    if (!cell.empty() && column.seen.size() < 2) column.seen.insert(cell);
  }
  if (row.report) entry.figures = figures_of(*row.report);
  if (row.error) entry.reason = short_reason(*row.error);
  padded_ = padded_ || (row.report && row.report->padding > 0);
  full_ = full_ || (row.report && !row.report->timing_only);
  checked_ = checked_ || (row.report && row.report->check);
}

std::string SweepTable::text() const {
  constexpr std::size_t heads = 2;
  std::vector<Row> settings(heads + entries_.size());
  std::string common;
  std::string alignment;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    const std::string name = printable(column.name.substr(column.name.find('.') + 1));
    if (!column.always && column.seen.size() < 2) {
      const bool plain = i == 0 || column.name == "network" || column.name == "type";
      for (const std::string& cell : column.seen) {
        common += plain ? fmt::format("{}, ", cell) : fmt::format("{} {}, ", name, cell);
      }
      continue;
    }
    // A path is broken after its group, which keeps the column narrow.
    const std::size_t leaf = name.find('.') + 1;
    settings[0].push_back(name.substr(0, leaf));
    settings[1].push_back(name.substr(leaf));
    alignment += column.alignment;
    for (std::size_t j = 0; j < entries_.size(); ++j) {
      settings[heads + j].push_back(entries_[j].setting[i]);
    }
  }
  const auto append = [&](std::size_t line, Row cells) {
    constexpr std::size_t padding_column = 4;
    if (!padded_ && cells.size() > padding_column) cells.erase(cells.begin() + padding_column);
    settings[line].insert(settings[line].end(), cells.begin(), cells.end());
  };
  append(0, {"", "words", "", "% of", "% on"});
  append(1, {"shifts", "a node", "cycles", "peak", "padding", checked_ ? "check" : ""});
  for (std::size_t j = 0; j < entries_.size(); ++j) {
    append(heads + j, entries_[j].figures.empty() ? Row{"-"} : entries_[j].figures);
  }

  const auto lines = aligned_lines(settings, alignment + (padded_ ? "rrrrrl" : "rrrrl"));
  std::string text = line_broken(common + (full_ ? "full runs" : "timing only"), 2) + "\n";
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // A reason runs on over the empty columns, and does not widen them.
    const bool failed = i >= heads && entries_[i - heads].figures.empty();
    text += lines[i] + (failed ? "  " + entries_[i - heads].reason : "") + "\n";
  }
  return text;
}

}  // namespace ringsim
