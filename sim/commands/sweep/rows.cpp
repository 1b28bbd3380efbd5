#include "sim/commands/sweep/rows.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "sim/commands/report/csv.hpp"
#include "sim/commands/report/json.hpp"
#include "sim/commands/sweep/values.hpp"
#include "sim/model/machine/machine_file.hpp"

namespace ringsim {
namespace {

// A negative number starts like a formula, and has to stay a number.
std::string value_cell(const std::string& value) {
  return as_number(value) ? value : csv_text(value);
}

Row report_columns(bool budgeted) {
  Report report;
  if (budgeted) report.budgets.emplace_back();
  return csv_columns(report);
}

// The columns of a report, filled as far as the point itself tells.
Row unfinished_cells(const Axes& axes, bool budgeted, const SweepRow& row) {
  std::map<std::string, std::string> known{{"format", std::to_string(report_format)}};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    known[axes[i].name()] = value_cell(row.values[i]);
    if (axes[i].option != "size") continue;
    const Size size = parse_size(row.values[i]);
    known["m"] = std::to_string(size.m);
    known["k"] = std::to_string(size.k);
    if (size.n > 0) known["n"] = std::to_string(size.n);
  }
  if (row.machine) {
    known["machine"] = csv_text(row.machine->name);
    known["nodes"] = std::to_string(row.machine->nodes);
  }
  Row cells;
  for (const std::string& column : report_columns(budgeted)) cells.push_back(known[column]);
  return cells;
}

Json unfinished_json(const Axes& axes, const SweepRow& row) {
  Json json{{"format", report_format},
            {"kernel", row.values.back()},
            {"machine", row.machine ? to_json(*row.machine) : Json()}};
  for (std::size_t i = 0; i + 1 < axes.size(); ++i) json["point"][axes[i].name()] = row.values[i];
  json["error"] = row.error->what();
  return json;
}

}  // namespace

std::string sweep_csv_header(const Axes& axes, bool budgeted) {
  Row columns{"point", "machine_source", "interconnect"};
  for (const Axis& axis : axes) {
    if (!axis.key.empty()) columns.push_back(axis.name());
  }
  for (const std::string& column : report_columns(budgeted)) columns.push_back(column);
  columns.emplace_back("error");
  return csv_line(columns);
}

std::string sweep_csv_row(const Axes& axes, bool budgeted, const SweepRow& row) {
  Row cells{std::to_string(row.point + 1), csv_text(row.values.front()),
            row.machine ? describe_interconnect(*row.machine) : ""};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (!axes[i].key.empty()) cells.push_back(value_cell(row.values[i]));
  }
  const Row rest = row.report ? csv_cells(*row.report) : unfinished_cells(axes, budgeted, row);
  cells.insert(cells.end(), rest.begin(), rest.end());
  cells.push_back(row.error ? csv_text(short_reason(*row.error)) : "");
  return csv_line(cells);
}

std::string sweep_json_start() {
  return fmt::format("{{\n  \"format\": {},\n  \"runs\": [", report_format);
}

std::string sweep_json_row(const Axes& axes, const SweepRow& row, bool first) {
  constexpr std::string_view new_line = "\n    ";
  std::string run = json_text(row.report ? to_json(*row.report) : unfinished_json(axes, row));
  run.pop_back();
  std::string text = fmt::format("{}{}", first ? "" : ",", new_line);
  for (const char& c : run) text += c == '\n' ? new_line : std::string_view(&c, 1);
  return text;
}

std::string sweep_json_end(bool empty) { return empty ? "]\n}\n" : "\n  ]\n}\n"; }

std::string short_reason(const Error& error) {
  // A kernel's error goes on with the source line and the calls that led there.
  const std::string_view message = error.what();
  return printable(error.where.empty() ? message : message.substr(0, message.find('\n')));
}

}  // namespace ringsim
