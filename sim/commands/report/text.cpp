#include "sim/commands/report/text.hpp"

#include "sim/commands/report/conclusion.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"

namespace ringsim {
namespace {

std::string moved_line(const Report& report) {
  std::string line = counted(report.total.shifts.words, "word") + " a node";
  if (const Variable* input = input_moved_whole(report)) {
    line = fmt::format("{} {} the size of {}, or {}", matrices_text(report.matrices_moved),
                       plural_for(*input), input->name, line);
  }
  if (report.problem.lower_bound) {
    const Int least = report.least_words();
    line += fmt::format("; the lower bound is {}", grouped(least));
    if (report.total.shifts.words < least) line += ", for a right result of evenly shared work";
  }
  return line;
}

std::string shifts_line(const Report& report) {
  const ShiftCounts& shifts = report.total.shifts;
  std::string line = grouped(shifts.count) + " in " + counted(shifts.messages, "message");
  if (shifts.words > 0) {
    line += fmt::format(", over a mean distance of {:.2f} steps", report.distance());
  }
  if (startups_matter(report))
    line += "; start-ups take " + counted(shifts.startup_cycles, "cycle");
  return line;
}

std::string summary(const Report& report, bool colour) {
  std::string text;
  const auto line = [&](std::string_view label, const std::string& value) {
    text += line_broken(fmt::format("{:<12}{}", label, value), 12);
  };
  line("kernel", printable(report.kernel));
  line("machine", machine_line(report.machine));
  if (report.layout) line("problem", problem_line(report, true));
  line("method", method_line(report));
  if (report.tuned) text += tuned_lines(report, "tuned      ");
  line("check", check_line(report, colour));
  if (report.check && !report.check->blind.empty()) {
    line("", "the check is blind: " + report.check->blind);
  }
  if (!report.budgets.empty()) line("budget", budget_line(report, colour));
  for (const std::string& note : report.notes) line("note", printable(note));
  if (const auto overhead = heavy_overhead(report)) {
    line("note", fmt::format("spends {}; --tune may save many of those cycles", *overhead));
  }
  text += clock_lines(report, "note        ", 12);
  text += "\n";
  line("cycles", fmt::format("{}, or {} of simulated time", grouped(report.total.cycles),
                             report.seconds < 10 ? significant(report.seconds * 1e3) + " ms"
                                                 : significant(report.seconds) + " s"));
  line("moved", moved_line(report));
  line("shifts", shifts_line(report));
  if (report.machine.interconnect.overlap) {
    line("link",
         fmt::format("busy for {}, of which {} ({} %) are hidden behind other work",
                     counted(report.total.shifts.cycles, "cycle"),
                     grouped(report.total.hidden_shift_cycles()), percent(report.hidden_share())));
  }
  if (!report.layout) return text;
  if (report.flops == 0) {
    line("speed", "- (the problem counts no flops)");
    return text;
  }
  const Efficiency& efficiency = report.efficiency;
  line("speed", fmt::format("{} Gflop/s of a peak of {}", significant(report.gflops),
                            plain_number(report.peak_gflops)));
  line("efficiency",
       fmt::format("{} % of peak; {} % of the ceiling, which is {} % of peak",
                   fine_percent(efficiency.of_peak), fine_percent(efficiency.of_ceiling),
                   fine_percent(efficiency.ceiling)));
  if (report.padding > 0) {
    line("padding", fmt::format("{} % of the arithmetic; with it, the nodes work at {} % of peak",
                                percent(report.padding),
                                fine_percent(efficiency.of_peak / (1 - report.padding))));
  }
  return text;
}

// A cause's row has all its cycles, and the part that is shown apart stands indented below it.
std::string cause_table(const Report& report, bool colour) {
  const std::vector<CyclePart> parts = cycle_parts(report);
  std::vector<Row> rows{{"cause", "cycles", "%"}};
  for (const CyclePart& rest : parts) {
    if (!rest.part.empty()) continue;
    std::vector<CyclePart> own = parts;
    std::erase_if(own, [&](const CyclePart& part) { return part.cause != rest.cause; });
    const Int cycles = report.total.causes[rest.cause];
    rows.push_back({rest.name(), grouped(cycles), percent(share_of_run(cycles, report)),
                    cycle_bar(own, report, 50, colour)});
    for (const CyclePart& part : own) {
      if (part.part.empty() || part.cycles == 0) continue;
      rows.push_back({fmt::format("  {}", part.part), grouped(part.cycles),
                      percent(share_of_run(part.cycles, report)),
                      fmt::format("(drawn as {})", part.mark)});
    }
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

}  // namespace

std::string run_text(const Report& report, bool colour) {
  return summary(report, colour) + "\n" + cause_table(report, colour) + "\n" + phase_table(report);
}

}  // namespace ringsim
