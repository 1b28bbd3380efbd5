#include "sim/commands/report/csv.hpp"

#include <fmt/ranges.h>

#include <utility>

#include "sim/commands/report/json.hpp"

namespace ringsim {

// Scripts may go by position, so a new column goes after all that have been released.
CsvFields csv_fields(const Report& report, const CsvFields& own,
                     std::span<const std::string> sizes) {
  CsvFields fields;
  const auto add = [&](std::string name, const auto& value) {
    fields.emplace_back(std::move(name), fmt::format("{}", value));
  };
  const Problem& problem = report.problem;
  const Counts& total = report.total;
  std::string parameters;
  for (const auto& [name, value] : report.parameters) {
    append(parameters, " ", fmt::format("{}={}", name, to_text(value)));
  }
  add("format", report_format);
  add("kernel", csv_text(report.kernel));
  add("machine", csv_text(report.machine.name));
  add("nodes", report.machine.nodes);
  add("problem", csv_text(problem.name));
  for (std::size_t i = 0; i < problem.size.classic.size(); ++i) {
    add(std::string(Sizes::classic_names[i]), problem.size.classic[i]);
  }
  add("type", type_names[problem.parts - 1]);
  add("block", problem.block);
  add("mapping", to_text(problem.mapping));
  add("restore", problem.restore);
  const Sizes padded = report.layout ? report.layout->padded : Sizes();
  add("padded", size_text({padded.classic.begin(), padded.classic.end()}));
  add("parameters", parameters);
  add("cycles", total.cycles);
  add("seconds", report.seconds);
  for (std::size_t i = 0; i < cause_names.size(); ++i) {
    add(fmt::format("cycles_{}", cause_names[i]), total.causes.cycles[i]);
  }
  add("flops", report.flops);
  add("gflops", report.gflops);
  add("of_peak", report.efficiency.of_peak);
  add("ceiling", report.efficiency.ceiling);
  add("of_ceiling", report.efficiency.of_ceiling);
  add("shifts", total.shifts.count);
  add("messages", total.shifts.messages);
  add("words", total.shifts.words);
  add("matrices", report.matrices_moved);
  add("memory_words", report.memory_words);
  add("passed", report.check ? fmt::format("{}", report.check->passed) : "");
  add("transpose", problem.transpose == Transpose::none ? "" : to_text(problem.transpose));
  if (!report.budgets.empty()) add("budget_passed", all_met(report.budgets));
  fields.insert(fields.end(), own.begin(), own.end());
  add("verdict", report.check ? report.check->verdict() : "");
  add("entries", report.check ? std::to_string(report.check->entries) : "");
  add("compared", report.check ? std::to_string(report.check->compared) : "");
  add("matrix_steps", report.matrix_steps);
  add("startup_cycles", total.shifts.startup_cycles);
  add("notes", csv_text(fmt::format("{}", fmt::join(report.notes, " | "))));
  for (const std::string& wanted : sizes) {
    add("size." + wanted, "");
    for (const auto& [name, extent] : problem.size.named) {
      if (name == wanted) fields.back().second = std::to_string(extent);
    }
  }
  return fields;
}

std::string csv_header(const CsvFields& fields) {
  Row columns;
  for (const auto& field : fields) columns.push_back(field.first);
  return csv_line(columns);
}

std::string csv_row(const CsvFields& fields) {
  Row cells;
  for (const auto& field : fields) cells.push_back(field.second);
  return csv_line(cells);
}

}  // namespace ringsim
