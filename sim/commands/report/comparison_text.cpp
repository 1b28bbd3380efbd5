// No column ranks a slower kernel higher, so the share of a kernel's own ceiling has none.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

template <class Test>
bool any_report(const std::vector<Attempt>& rows, const Test& test) {
  return std::any_of(rows.begin(), rows.end(),
                     [&](const Attempt& row) { return row.report && test(*row.report); });
}

bool any_block_tuned(const std::vector<Attempt>& rows) {
  return any_report(rows, [](const Report& report) { return report.block_tuned || report.tuned; });
}

using TableLines = std::vector<std::string>;

// A row that did not run has only its name.
TableLines comparison_table(const std::vector<Attempt>& attempts, int bar_width, int gap,
                            bool colour) {
  const bool padded = any_report(attempts, [](const Report& report) { return report.padding > 0; });
  const bool blocks = any_report(
      attempts, [](const Report& report) { return report.block_tuned && !report.tuned; });
  const auto shown = [&](Row row) {
    if (!blocks) row.erase(row.begin() + 8);
    if (!padded) row.erase(row.begin() + 7);
    return row;
  };
  std::vector<Row> rows{
      shown({"", "", "words", "", "time", "", "% of", "% on", "", "where the", ""}),
      shown({"kernel", "shifts", "a node", "cycles", "ms", "Gflop/s", "peak", "padding", "block",
             "cycles go", "check"})};
  for (const Attempt& attempt : attempts) {
    const std::string name = printable(short_name(attempt.kernel));
    if (!attempt.report) {
      rows.push_back({name});
      continue;
    }
    const Report& report = *attempt.report;
    const Counts& total = report.total;
    rows.push_back(shown(
        {name, grouped(total.shifts.count), grouped(total.shifts.words), grouped(total.cycles),
         significant(report.seconds * 1e3), report.flops > 0 ? significant(report.gflops) : "-",
         of_peak_text(report, report.efficiency.of_peak), of_peak_text(report, report.padding),
         report.problem.has_blocks ? std::to_string(report.problem.block) : "-",
         cycle_bar(cycle_parts(report), report, bar_width, colour), verdict_word(report, colour)}));
  }
  return aligned_lines(rows, "l" + std::string(rows[0].size() - 3, 'r') + "ll", gap);
}

// The table with the widest bar that fits, and that width.
std::pair<TableLines, int> fitted_table(const std::vector<Attempt>& rows, bool colour) {
  constexpr int narrowest_bar = 9;
  const auto fits = [](const std::string& line) { return display_width(line) <= report_width; };
  TableLines table;
  for (const int gap : {2, 1}) {
    for (int bar_width = 20; bar_width >= narrowest_bar; --bar_width) {
      table = comparison_table(rows, bar_width, gap, colour);
      if (std::all_of(table.begin(), table.end(), fits)) return {table, bar_width};
    }
  }
  return {table, narrowest_bar};
}

// A reason runs on over the empty columns, and does not widen them.
std::string with_reasons(const TableLines& table, const std::vector<Attempt>& rows) {
  std::string text = table[0] + "\n" + table[1] + "\n";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::optional<Error>& error = rows[i].error;
    const std::string& line = table[2 + i];
    text += error ? line_broken(line + "  cannot run: " + short_reason(*error), 4) : line + "\n";
  }
  return text;
}

// The parts of a cause are named only where a bar shows them.
std::string legend(const std::vector<Attempt>& rows, int bar_width, bool colour) {
  std::string text = "cycles go to";
  std::string parts;
  const auto shows = [&](char mark) {
    return any_report(rows, [&](const Report& report) {
      return cycle_bar(cycle_parts(report), report, bar_width, false).find(mark) !=
             std::string::npos;
    });
  };
  for (const CyclePart& part : cycle_parts({})) {
    const std::string entry =
        fmt::format("  {} {}", painted({part.mark}, part.ansi_colour, colour), part.name());
    if (part.part.empty()) text += entry;
    if (!part.part.empty() && shows(part.mark)) parts += entry;
  }
  return text + "\n" + (parts.empty() ? "" : std::string(12, ' ') + parts + "\n");
}

// One line for each problem that has a lower bound.
std::string bound_lines(const std::vector<Attempt>& rows) {
  std::map<Int, std::string> by_bound;
  for (const Attempt& row : rows) {
    const auto times = row.report ? row.report->of_bound() : std::nullopt;
    if (!times) continue;
    std::string& line =
        by_bound[std::llround(std::ceil(row.report->problem.lower_bound.value_or(0)))];
    line += fmt::format("{} {} {:.2f}x", line.empty() ? "" : ",", printable(short_name(row.kernel)),
                        *times);
  }
  std::string text;
  for (const auto& [bound, line] : by_bound) {
    text +=
        line_broken(fmt::format("words against the lower bound of {}:{}", grouped(bound), line), 2);
  }
  return text;
}

std::string kernel_notes(const Report& report, bool colour) {
  std::string line =
      fmt::format("{}: {}", printable(short_name(report.kernel)), method_line(report));
  if (report.flops > 0) line += fmt::format("; ceiling {} %", percent(report.efficiency.ceiling));
  std::string notes = line_broken(line, 2);
  if (report.tuned) notes += tuned_lines(report, "  tuned:");
  if (const auto& check = report.check) {
    if (!check->passed) notes += line_broken("  " + check_line(report, colour), 4);
    if (!check->blind.empty()) notes += line_broken("  the check is blind: " + check->blind, 4);
  }
  if (!report.budgets.empty()) notes += line_broken("  budget " + budget_line(report, colour), 4);
  return notes;
}

}  // namespace

std::string comparison_text(const std::vector<Attempt>& rows, bool colour) {
  std::string head;
  std::string notes;
  std::set<std::string> problems;
  for (const Attempt& row : rows) {
    if (!row.report) continue;
    const Report& report = *row.report;
    if (head.empty()) {
      head = line_broken(
          fmt::format("{}, peak {:g} Gflop/s", machine_line(report.machine), report.peak_gflops),
          2);
    }
    std::string problem = report.layout ? problem_line(report, !any_block_tuned(rows)) : "";
    const auto has_namesake = [&](const Report& other) {
      return other.problem.name == report.problem.name &&
             other.problem.file() != report.problem.file();
    };
    if (report.layout && any_report(rows, has_namesake)) {
      problem += ", as " + printable(report.problem.file()) + " has it";
    }
    if (report.layout && problems.insert(problem).second) head += problem + "\n";
    notes += kernel_notes(report, colour);
  }
  const auto [table, bar_width] = fitted_table(rows, colour);
  return head + "\n" + with_reasons(table, rows) + "\n" + legend(rows, bar_width, colour) +
         bound_lines(rows) + notes;
}

}  // namespace ringsim
