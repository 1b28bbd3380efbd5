#include "sim/commands/report/lines.hpp"

#include <cmath>
#include <utility>

#include "isa/base/strings.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/timing/coarse_clock.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

// "K=8, bases=regular", with long lists cut short.
std::string parameters_text(const Report& report) {
  constexpr std::size_t longest = 60;
  std::string text;
  for (const auto& [name, constant] : report.parameters) {
    std::string value = printable(to_text(constant));
    if (value.size() > longest) value = value.substr(0, value.rfind(',', longest)) + ",...";
    append(text, ", ", fmt::format("{}={}", name, value));
  }
  return text;
}

}  // namespace

double share_of_run(Int cycles, const Report& report) {
  return static_cast<double>(cycles) / static_cast<double>(std::max<Int>(1, report.total.cycles));
}

std::string cycle_bar(std::span<const CyclePart> parts, const Report& report, int width,
                      bool colour) {
  const auto length = [&](Int cycles) { return std::lround(share_of_run(cycles, report) * width); };
  std::string bar;
  Int before = 0;
  for (const CyclePart& part : parts) {
    const Int after = before + part.cycles;
    bar +=
        painted(std::string(length(after) - length(before), part.mark), part.ansi_colour, colour);
    before = after;
  }
  return bar;
}

std::string machine_line(const Machine& machine) {
  return fmt::format("{}: {}, {}, {} MHz", printable(machine.name), counted(machine.nodes, "node"),
                     describe_interconnect(machine), plain_number(machine.clock_mhz));
}

const Variable* input_moved_whole(const Report& report) {
  if (report.matrices_moved < 1) return nullptr;
  return &report.problem.variable(report.problem.variables(Variable::Role::input).front());
}

std::string plural_for(const Variable& array) {
  const std::size_t dimensions = array.extents.size();
  return dimensions == 2 ? "matrices" : dimensions == 1 ? "vectors" : "arrays";
}

std::string matrices_text(double matrices) {
  return matrices > 0 && matrices < 1 ? fmt::format("{:.2g}", matrices)
                                      : fmt::format("{:.1f}", matrices);
}

bool startups_matter(const Report& report) {
  return share_of_run(report.total.shifts.startup_cycles, report) >= 0.02;
}

std::string kernel_label(const Report& report) { return printable(short_name(report.kernel)); }

std::string clock_lines(const Report& report, const std::string& label, int indent) {
  const std::optional<std::string> note = coarse_clock(report.machine, report.total);
  if (!note) return "";
  const std::size_t options = note->find(" --set");
  return line_broken(label + note->substr(0, options), indent) +
         (options == std::string::npos
              ? ""
              : std::string(indent, ' ') + note->substr(options + 1) + "\n");
}

std::string block_text(const Report& report) {
  const Int block = report.problem.block;
  return report.layout->square_blocks ? fmt::format("{0}x{0} blocks", block)
                                      : fmt::format("blocks of {}", block);
}

std::string problem_line(const Report& report, bool with_block) {
  const Problem& problem = report.problem;
  std::string line = printable(problem.title());
  const std::vector<int> inputs = problem.variables(Variable::Role::input);
  if (const auto turned = static_cast<std::size_t>(problem.transpose);
      turned > 0 && turned <= inputs.size()) {
    line += fmt::format(", {} transposed", problem.variable(inputs[turned - 1]).name);
  }
  line += fmt::format(", {}", type_names[problem.parts - 1]);
  if (problem.has_blocks && with_block) line += ", " + block_text(report);
  if (problem.mapping != Settings().mapping && problem.heeds_mapping() &&
      (with_block || !report.tuned)) {
    line += fmt::format(", {} mapping", to_text(problem.mapping));
  }
  return line + ", " +
         (report.seed ? fmt::format("seed {}", *report.seed)
                      : printable(listed(report.files, "and")));
}

std::string tuned_line(const Report& report) {
  std::string line;
  for (const std::string& word : report.tuned.value()) append(line, " ", printable(word));
  return line.empty() ? "nothing is open to tuning" : line;
}

std::string tuned_lines(const Report& report, std::string label) {
  const std::vector<std::string>& words = report.tuned.value();
  if (words.empty()) return label + " " + tuned_line(report) + "\n";
  const std::string indent(label.size(), ' ');
  std::string text;
  for (std::size_t i = 0; i < words.size(); i += 2) {
    const std::string option = printable(" " + words[i] + " " + words[i + 1]);
    if (i > 0 && display_width(label + option) > report_width - 2) {
      text += std::exchange(label, indent) + " \\\n";
    }
    label += option;
  }
  return text + label + "\n";
}

std::string method_line(const Report& report) {
  std::string line;
  if (report.layout) line += printable(report.layout->name) + " layout; ";
  if (report.block_tuned && !report.tuned)
    line += block_text(report) + ", the fastest for this size; ";
  if (report.layout && report.layout->padded != report.problem.size) {
    line += fmt::format("padded to {}; ", report.layout->padded.text());
  }
  if (!report.parameters.empty()) line += parameters_text(report) + "; ";
  return line + counted(report.memory_words, "word") + " of memory a node";
}

std::string verdict_word(const Report& report, bool colour) {
  if (!report.check) return "not run";
  if (report.check->doubtful) return painted("DOUBTFUL", 31, colour);
  if (!report.check->passed) return painted("FAILED", 31, colour);
  if (!report.check->blind.empty()) return painted("passed, blind", 33, colour);
  return painted(report.check->compared < report.check->entries ? "sample passed" : "passed", 32,
                 colour);
}

std::string check_line(const Report& report, bool colour) {
  if (!report.layout) return "none: the kernel declares no problem";
  if (report.timing_only) return "not run: timing only";
  if (report.check_mode == CheckMode::none) return "not run: --check none";
  if (!report.check) return "none: the problem has no formula; --expect FILE checks against a file";
  const Check& check = *report.check;
  std::string line = verdict_word(report, colour) + ": ";
  if (!check.passed) return line + printable(check.message);
  const bool sampled = check.compared < check.entries;
  line += sampled ? fmt::format("{} of the {} entries, from every node, are ",
                                grouped(check.compared), grouped(check.entries))
                  : "every entry is ";
  if (check.files.empty()) {
    line += check.exact                ? "exact"
            : report.problem.tolerance ? "within the problem's tolerance"
            : check.likely             ? "within the likely rounding error"
                                       : "within the rounding bound";
  } else {
    line += fmt::format("as in {}, to {:.2g} of its largest", printable(listed(check.files, "and")),
                        check.bound);
    if (!check.without_file.empty())
      line += fmt::format(", or for {} as in the formula", listed(check.without_file, "and"));
  }
  if (!check.exact) line += fmt::format("; the largest error is {:.2g}", check.max_error);
  if (const double share = 100 * check.share; share > 0 && !check.likely) {
    line +=
        fmt::format(", and none is over {:.{}g} % of what is allowed", share, share < 99 ? 2 : 3);
  }
  if (sampled) line += "; --check all compares the rest";
  if (!check.unchecked.empty())
    line += fmt::format("; nothing checks {}", listed(check.unchecked, "and"));
  return line;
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

std::string short_reason(const Error& error) {
  // A kernel's error goes on with the source line and the calls that led there.
  const std::string_view message = error.what();
  return printable(error.where.empty() ? message : message.substr(0, message.find('\n')));
}

}  // namespace ringsim
