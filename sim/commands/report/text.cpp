#include "sim/commands/report/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/problem/kind.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

struct CauseStyle {
  Cause cause;
  char mark;
  int colour;  // an ANSI code
};

constexpr std::array<CauseStyle, 5> cause_styles{{{Cause::arithmetic, '#', 32},
                                                  {Cause::memory, '=', 34},
                                                  {Cause::shift, '>', 33},
                                                  {Cause::latency, '.', 35},
                                                  {Cause::control, '-', 36}}};

std::string painted(const std::string& text, int code, bool colour) {
  return colour && !text.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : text;
}

std::string cause_name(Cause cause) { return std::string(cause_names[static_cast<int>(cause)]); }

double share_of_run(Int cycles, const Report& report) {
  return static_cast<double>(cycles) / static_cast<double>(std::max<Int>(1, report.total.cycles));
}

int bar_length(Int cycles, const Report& report, int width) {
  return static_cast<int>(std::lround(share_of_run(cycles, report) * width));
}

std::string cycle_bar(const Report& report, int width, bool colour) {
  std::string bar;
  Int before = 0;
  for (const CauseStyle& style : cause_styles) {
    const Int after = before + report.total.causes[style.cause];
    const int length = bar_length(after, report, width) - bar_length(before, report, width);
    bar += painted(std::string(length, style.mark), style.colour, colour);
    before = after;
  }
  return bar;
}

std::string problem_line(const Report& report) {
  constexpr std::array<std::string_view, 3> transposed{"", ", A transposed", ", B transposed"};
  const Problem& problem = report.problem;
  const std::string files = report.a_file + (report.b_file.empty() ? "" : " and " + report.b_file);
  return fmt::format(
      "{} {}{}, {}, {}, {} mapping, {}", problem.name, size_text(problem, problem.size),
      transposed[static_cast<int>(problem.transpose)], type_names[problem.parts - 1],
      kind_of(problem.name).square_blocks ? fmt::format("{0}x{0} blocks", problem.block)
                                          : fmt::format("blocks of {}", problem.block),
      mapping_names[static_cast<int>(problem.mapping)],
      report.seed ? fmt::format("seed {}", *report.seed) : printable(files));
}

// How this kernel goes about the problem.
std::string method_line(const Report& report) {
  std::vector<std::string> parts;
  if (!report.layout.empty()) parts.push_back(report.layout + " layout");
  if (report.padded != report.problem.size)
    parts.push_back("padded to " + size_text(report.problem, report.padded));
  if (!report.parameters.empty()) parts.push_back(parameters_text(report));
  parts.push_back(counted(report.memory_words, "word") + " of memory a node");
  std::string line;
  for (const std::string& part : parts) line += (line.empty() ? "" : "; ") + part;
  return line;
}

std::string verdict(const Report& report, bool colour) {
  if (!report.check) return "not run";
  return report.check->passed ? painted("passed", 32, colour) : painted("FAILED", 31, colour);
}

std::string check_line(const Report& report, bool colour) {
  if (!report.check) {
    return report.layout.empty() ? "none: the kernel declares no problem" : "not run: timing only";
  }
  const Check& check = *report.check;
  if (!check.passed) return verdict(report, colour) + ": " + check.message;
  if (check.exact) return verdict(report, colour) + ": every entry is exact";
  return fmt::format("{}: every entry is within the rounding bound; the largest error is {:.2g}",
                     verdict(report, colour), check.max_error);
}

std::string budget_line(const Report& report, bool colour) {
  std::string text =
      all_met(report.budgets) ? painted("met", 32, colour) : painted("MISSED", 31, colour);
  for (const Budget& budget : report.budgets) {
    text += fmt::format("{} {} {} {} {}", &budget == report.budgets.data() ? ":" : ";", budget.name,
                        grouped(budget.used), budget.met() ? "<=" : ">", grouped(budget.limit));
  }
  return text;
}

std::string summary(const Report& report, bool colour) {
  std::string text;
  const auto line = [&](std::string_view label, const std::string& value) {
    text += line_broken(fmt::format("{:<12}{}", label, value), 12);
  };
  const ShiftCounts& shifts = report.total.shifts;
  const bool solves = !report.layout.empty();
  line("kernel", printable(report.kernel));
  line("machine", machine_line(report.machine));
  if (solves) line("problem", problem_line(report));
  line("method", method_line(report));
  line("check", check_line(report, colour));
  if (!report.budgets.empty()) line("budget", budget_line(report, colour));
  text += "\n";
  line("cycles", fmt::format("{}, or {} of simulated time", grouped(report.total.cycles),
                             report.seconds < 10 ? significant(report.seconds * 1e3) + " ms"
                                                 : significant(report.seconds) + " s"));
  line("shifts",
       fmt::format(
           "{} in {}, moving {} a node{}", grouped(shifts.count),
           counted(shifts.messages, "message"), counted(shifts.words, "word"),
           solves ? fmt::format(" ({:.6g} times its share of A)", report.matrices_moved) : ""));
  if (!solves) return text;
  const Efficiency& efficiency = report.efficiency;
  line("speed",
       fmt::format("{} Gflop/s of a peak of {:g}", significant(report.gflops), report.peak_gflops));
  line("efficiency", fmt::format("{} % of peak; {} % of the ceiling, which is {} % of peak",
                                 percent(efficiency.of_peak), percent(efficiency.of_ceiling),
                                 percent(efficiency.ceiling)));
  return text;
}

std::string cause_table(const Report& report, bool colour) {
  std::vector<Row> rows{{"cause", "cycles", "%"}};
  for (const CauseStyle& style : cause_styles) {
    const Int cycles = report.total.causes[style.cause];
    rows.push_back(
        {cause_name(style.cause), grouped(cycles), percent(share_of_run(cycles, report)),
         painted(std::string(bar_length(cycles, report, 50), style.mark), style.colour, colour)});
  }
  return aligned(rows, "lrrl");
}

std::string phase_table(const Report& report) {
  std::vector<Row> rows{{"phase", "cycles", "%", "shifts"}};
  for (const auto& [name, counts] : report.phases) {
    rows.push_back({name, grouped(counts.cycles), percent(share_of_run(counts.cycles, report)),
                    grouped(counts.shifts.count)});
  }
  return aligned(rows, "lrrr");
}

std::string comparison_table(std::span<const Report> reports, int bar_width, int gap, bool colour) {
  std::vector<Row> rows{{"", "", "words", "", "time", "", "% of", "% of", "where the", ""},
                        {"kernel", "shifts", "a node", "cycles", "ms", "Gflop/s", "peak", "ceiling",
                         "cycles go", "check"}};
  for (const Report& report : reports) {
    const Counts& total = report.total;
    rows.push_back({printable(short_name(report.kernel)), grouped(total.shifts.count),
                    grouped(total.shifts.words), grouped(total.cycles),
                    significant(report.seconds * 1e3), significant(report.gflops),
                    percent(report.efficiency.of_peak), percent(report.efficiency.of_ceiling),
                    cycle_bar(report, bar_width, colour), verdict(report, colour)});
  }
  return aligned(rows, "lrrrrrrrll", gap);
}

int widest_line(std::string_view text) {
  int widest = 0;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    widest = std::max(widest, display_width(text.substr(0, end)));
    text.remove_prefix(end + 1);
  }
  return widest;
}

// The table with the widest bar that fits.
std::string fitted_table(std::span<const Report> reports, bool colour) {
  std::string table;
  for (const int gap : {2, 1}) {
    for (int bar_width = 20; bar_width >= 9; --bar_width) {
      table = comparison_table(reports, bar_width, gap, colour);
      if (widest_line(table) <= report_width) return table;
    }
  }
  return table;
}

}  // namespace

std::string machine_line(const Machine& machine) {
  return fmt::format("{}: {}, {}, {:g} MHz", printable(machine.name),
                     counted(machine.nodes, "node"), describe_interconnect(machine),
                     machine.clock_mhz);
}

std::string parameters_text(const Report& report) {
  constexpr std::size_t longest = 60;
  std::string text;
  for (const auto& [name, constant] : report.parameters) {
    std::string value = printable(to_text(constant));
    if (value.size() > longest) value = value.substr(0, value.rfind(',', longest)) + ",...";
    text += fmt::format("{}{}={}", text.empty() ? "" : ", ", name, value);
  }
  return text;
}

std::string run_text(const Report& report, bool colour) {
  return summary(report, colour) + "\n" + cause_table(report, colour) + "\n" + phase_table(report);
}

std::string comparison_text(std::span<const Report> reports, bool colour) {
  const Report& first = reports.front();
  std::string text = line_broken(
      fmt::format("{}, peak {:g} Gflop/s", machine_line(first.machine), first.peak_gflops), 2);
  std::string notes;
  for (const Report& report : reports) {
    if (!report.layout.empty() && text.find(problem_line(report)) == std::string::npos) {
      text += problem_line(report) + "\n";
    }
    const std::string name = printable(short_name(report.kernel));
    notes += line_broken(fmt::format("{}: {}; ceiling {} %", name, method_line(report),
                                     percent(report.efficiency.ceiling)),
                         2);
    if (report.check && !report.check->passed)
      notes += line_broken("  " + check_line(report, colour), 4);
    if (!report.budgets.empty()) notes += line_broken("  budget " + budget_line(report, colour), 4);
  }
  text += "\n" + fitted_table(reports, colour) + "\ncycles go to";
  for (const CauseStyle& style : cause_styles) {
    text += fmt::format("  {} {}", painted({style.mark}, style.colour, colour),
                        cause_name(style.cause));
  }
  return text + "\n" + notes;
}

}  // namespace ringsim
