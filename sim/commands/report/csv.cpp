#include "sim/commands/report/csv.hpp"

#include <utility>

#include "sim/commands/report/json.hpp"

namespace ringsim {
namespace {

using Fields = std::vector<std::pair<std::string, std::string>>;

// Scripts may go by position, so a new column goes at the end.
Fields fields_of(const Report& report) {
  Fields fields;
  const auto add = [&](std::string name, const auto& value) {
    fields.emplace_back(std::move(name), fmt::format("{}", value));
  };
  const Problem& problem = report.problem;
  const Counts& total = report.total;
  std::string parameters;
  for (const auto& [name, value] : report.parameters) {
    parameters += fmt::format("{}{}={}", parameters.empty() ? "" : " ", name, to_text(value));
  }
  add("format", report_format);
  add("kernel", csv_text(report.kernel));
  add("machine", csv_text(report.machine.name));
  add("nodes", report.machine.nodes);
  add("problem", problem.name);
  add("m", problem.size.m);
  add("k", problem.size.k);
  add("n", problem.size.n);
  add("type", type_names[problem.parts - 1]);
  add("block", problem.block);
  add("mapping", mapping_names[static_cast<int>(problem.mapping)]);
  add("restore", problem.restore);
  add("padded", to_text(report.padded));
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
  return fields;
}

}  // namespace

Row csv_columns(const Report& report) {
  Row columns;
  for (const auto& field : fields_of(report)) columns.push_back(field.first);
  return columns;
}

Row csv_cells(const Report& report) {
  Row cells;
  for (const auto& field : fields_of(report)) cells.push_back(field.second);
  return cells;
}

std::string reports_csv(std::span<const Report> reports) {
  std::string text = csv_line(reports.empty() ? csv_columns() : csv_columns(reports.front()));
  for (const Report& report : reports) text += csv_line(csv_cells(report));
  return text;
}

}  // namespace ringsim
