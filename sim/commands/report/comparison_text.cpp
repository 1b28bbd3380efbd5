// The text of `compare`: what was run, a table, how each kernel went about it, and who wins.
//
// The share of its own ceiling that a kernel reaches has no column, since a slower kernel with a
// lower ceiling would look better there.
#include <algorithm>
#include <map>
#include <set>

#include "sim/commands/report/columns.hpp"
#include "sim/commands/report/conclusion.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

using TableLines = std::vector<std::string>;

struct ComparisonTable {
  RunColumns columns;
  int bar_width = 0;
  TableLines lines;
};

// A row that did not run has only its name.
TableLines comparison_lines(const std::vector<Attempt>& attempts, RunColumns& columns,
                            int bar_width, int gap, bool colour) {
  std::vector<Row> cells;
  cells.reserve(attempts.size());
  for (const Attempt& row : attempts)
    cells.push_back(row.report ? columns.add(*row.report) : Row());
  std::vector<Row> rows;
  const auto add = [&](const std::string& name, Row row, const Row& end) {
    row.insert(row.begin(), name);
    row.insert(row.end(), end.begin(), end.end());
    rows.push_back(std::move(row));
  };
  const auto [top, bottom] = columns.heading();
  add("", top, {"where the"});
  add("kernel", bottom, {"cycles go", "check"});
  for (std::size_t i = 0; i < attempts.size(); ++i) {
    const std::optional<Report>& report = attempts[i].report;
    add(printable(short_name(attempts[i].kernel)), columns.shown(cells[i]),
        report ? Row{cycle_bar(cycle_parts(*report), *report, bar_width, colour),
                     verdict_word(*report, colour)}
               : Row());
  }
  return aligned_lines(rows, "l" + std::string(top.size(), 'r') + "ll", gap);
}

// A table that is too wide first narrows its bars. Then it leaves out the speed, which says the
// same as the share of the peak; then it narrows its gaps; and at last it leaves out the time.
ComparisonTable fitted_table(const std::vector<Attempt>& rows, bool colour) {
  const auto fits = [](const std::string& line) { return display_width(line) <= report_width; };
  ComparisonTable table;
  for (int squeeze = 0; squeeze <= 3; ++squeeze) {
    if (squeeze == 1) table.columns.leave_out(RunColumns::speed);
    if (squeeze == 3) table.columns.leave_out(RunColumns::time);
    for (int bar_width = 20; bar_width >= (squeeze == 0 ? 16 : 9); --bar_width) {
      table.bar_width = bar_width;
      table.lines = comparison_lines(rows, table.columns, bar_width, squeeze < 2 ? 2 : 1, colour);
      if (std::all_of(table.lines.begin(), table.lines.end(), fits)) return table;
    }
  }
  return table;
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
std::string legend(std::span<const Report> reports, int bar_width, bool colour) {
  std::string text = "cycles go to";
  std::string parts;
  const auto shows = [&](char mark) {
    return std::any_of(reports.begin(), reports.end(), [&](const Report& report) {
      return contains(cycle_bar(cycle_parts(report), report, bar_width, false), mark);
    });
  };
  for (const CyclePart& part : cycle_parts({})) {
    const std::string entry =
        fmt::format("  {} {}", painted({part.mark}, part.ansi_colour, colour), part.name());
    if (part.part.empty()) text += entry;
    if (!part.part.empty() && shows(part.mark)) parts += entry;
  }
  text += "\n" + (parts.empty() ? "" : std::string(12, ' ') + parts + "\n");
  const auto has_ceiling = [](const Report& report) { return report.flops > 0; };
  if (std::none_of(reports.begin(), reports.end(), has_ceiling)) return text;
  return "ceiling: the % of peak that a kernel would reach if shifts were free and nothing ever "
         "waited\n" +
         text;
}

// One line for each problem that has a lower bound.
std::string bound_lines(std::span<const Report> reports) {
  std::map<Int, std::string> by_bound;
  for (const Report& report : reports) {
    if (const auto times = report.of_bound()) {
      append(by_bound[report.least_words()], ", ",
             fmt::format("{} {:.2f}x", kernel_label(report), *times));
    }
  }
  std::string text;
  for (const auto& [bound, line] : by_bound) {
    text += line_broken(
        fmt::format("words against the lower bound of {}: {}", grouped(bound), line), 2);
  }
  return text;
}

std::string method_lines(const Report& report, bool colour) {
  std::string line = fmt::format("{}: {}", kernel_label(report), method_line(report));
  if (report.flops > 0)
    line += fmt::format("; ceiling {} %", fine_percent(report.efficiency.ceiling));
  std::string notes = line_broken(line, 2);
  if (report.tuned) notes += tuned_lines(report, "  tuned:");
  if (const auto& check = report.check) {
    if (!check->passed) notes += line_broken("  " + check_line(report, colour), 4);
    if (!check->blind.empty()) notes += line_broken("  the check is blind: " + check->blind, 4);
  }
  if (!report.budgets.empty()) notes += line_broken("  budget " + budget_line(report, colour), 4);
  return notes;
}

// A note that several kernels make stands once, with all their names.
std::string note_lines(std::span<const Report> reports) {
  std::vector<std::string> notes;
  std::map<std::string, std::vector<std::string>> makers;
  for (const Report& report : reports) {
    for (const std::string& note : report.notes) {
      add_once(notes, note);
      makers[note].push_back(kernel_label(report));
    }
  }
  std::string text;
  for (const std::string& note : notes) {
    text +=
        line_broken(fmt::format("note on {}: {}", listed(makers[note], "and"), printable(note)), 2);
  }
  // The cure for a coarse clock is the same for all.
  for (const Report& report : reports) {
    const std::string label = fmt::format("note on {}: ", kernel_label(report));
    if (const std::string lines = clock_lines(report, label, 2); !lines.empty())
      return text + lines;
  }
  return text;
}

std::string closing_lines(std::span<const Report> reports) {
  std::string text;
  for (const std::string& sentence : conclusion(reports)) text += line_broken(sentence, 2);
  const std::string caveat = tuning_caveat(reports);
  return caveat.empty() ? text : text + line_broken(caveat, 2);
}

// The machine, and a line for each problem.
std::string head_lines(std::span<const Report> reports) {
  const Report& first = reports.front();
  std::string head = line_broken(fmt::format("{}, peak {} Gflop/s", machine_line(first.machine),
                                             plain_number(first.peak_gflops)),
                                 2);
  const bool own_blocks = std::any_of(reports.begin(), reports.end(), [](const Report& report) {
    return report.block_tuned || report.tuned;
  });
  std::set<std::string> problems;
  for (const Report& report : reports) {
    if (!report.layout) continue;
    std::string problem = problem_line(report, !own_blocks);
    const auto is_namesake = [&](const Report& other) {
      return other.problem.name == report.problem.name &&
             other.problem.file() != report.problem.file();
    };
    if (std::any_of(reports.begin(), reports.end(), is_namesake)) {
      problem += ", as " + printable(report.problem.file()) + " has it";
    }
    if (problems.insert(problem).second) head += problem + "\n";
  }
  return head;
}

}  // namespace

std::string comparison_text(const std::vector<Attempt>& rows, bool colour) {
  std::vector<Report> reports;
  for (const Attempt& row : rows) {
    if (row.report) reports.push_back(*row.report);
  }
  const ComparisonTable table = fitted_table(rows, colour);
  std::string text = head_lines(reports) + "\n" + with_reasons(table.lines, rows) + "\n" +
                     table.columns.legend() + legend(reports, table.bar_width, colour) + "\n";
  for (const Report& report : reports) text += method_lines(report, colour);
  text += bound_lines(reports);
  for (const std::string& part : {note_lines(reports), closing_lines(reports)}) {
    if (!part.empty()) text += "\n" + part;
  }
  return text;
}

}  // namespace ringsim
