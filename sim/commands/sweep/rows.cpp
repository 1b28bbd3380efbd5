#include "sim/commands/sweep/rows.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "isa/base/spelling.hpp"
#include "sim/commands/report/csv.hpp"
#include "sim/commands/report/json.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/model/machine/machine_file.hpp"

namespace ringsim {
namespace {

// csv_text() would take the minus sign of a number for the start of a spreadsheet's formula.
std::string value_cell(const std::string& value) {
  return as_decimal(value) ? value : csv_text(value);
}

// The fields of a report. Those of a row that did not run are filled as far as its point tells.
CsvFields row_fields(const Axes& axes, const CsvColumns& columns, const SweepRow& row,
                     const CsvFields& own) {
  if (row.report) return csv_fields(*row.report, own, columns.sizes);
  std::map<std::string, std::string> known(own.begin(), own.end());
  known["format"] = std::to_string(report_format);
  known["kernel"] = csv_text(row.kernel);
  for (std::size_t i = 0; i < axes.size() && i < row.values.size(); ++i) {
    known[axes[i].name()] = value_cell(row.values[i]);
    if (axes[i].option != "size") continue;
    std::vector<Int> size = parse_size(row.values[i]);
    for (std::size_t j = 0; j < columns.sizes.size(); ++j) {
      if (size.size() != 1 && size.size() != columns.sizes.size()) break;
      known["size." + columns.sizes[j]] = std::to_string(size[j % size.size()]);
    }
    if (size.size() == 1) size.resize(Sizes::classic_names.size(), size[0]);
    for (std::size_t j = 0; j < std::min(size.size(), Sizes::classic_names.size()); ++j) {
      known[std::string(Sizes::classic_names[j])] = std::to_string(size[j]);
    }
  }
  if (row.machine) {
    known["machine"] = csv_text(row.machine->name);
    known["nodes"] = std::to_string(row.machine->nodes);
  }
  Report blank;
  if (columns.budgeted) blank.budgets.emplace_back();
  CsvFields fields = csv_fields(blank, own, columns.sizes);
  for (auto& [column, cell] : fields) cell = known[column];
  return fields;
}

CsvFields error_field(const SweepRow& row) {
  return {{"error", row.error ? csv_text(short_reason(*row.error)) : ""}};
}

// A row without values gives the columns alone.
CsvFields sweep_fields(const Axes& axes, const CsvColumns& columns, const SweepRow& row) {
  const auto value = [&](std::size_t i) { return i < row.values.size() ? row.values[i] : ""; };
  CsvFields fields{{"point", std::to_string(row.point + 1)},
                   {"machine_source", csv_text(value(0))},
                   {"interconnect", row.machine ? describe_interconnect(*row.machine) : ""}};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (!axes[i].key.empty()) fields.emplace_back(axes[i].name(), value_cell(value(i)));
  }
  for (auto& field : row_fields(axes, columns, row, error_field(row)))
    fields.push_back(std::move(field));
  return fields;
}

Json unfinished_json(const Axes& axes, const SweepRow& row) {
  Json json{{"format", report_format},
            {"kernel", row.kernel},
            {"machine", row.machine ? to_json(*row.machine) : Json()},
            {"point", Json::object()}};
  for (std::size_t i = 0; i + 1 < axes.size(); ++i) json["point"][axes[i].name()] = row.values[i];
  json.update(to_json(*row.error));
  return json;
}

}  // namespace

std::string sweep_csv_header(const Axes& axes, const CsvColumns& columns) {
  return csv_header(sweep_fields(axes, columns, {}));
}

std::string sweep_csv_row(const Axes& axes, const CsvColumns& columns, const SweepRow& row) {
  return csv_row(sweep_fields(axes, columns, row));
}

std::string comparison_csv(const std::vector<SweepRow>& rows) {
  CsvColumns columns;
  bool failed = false;
  for (const SweepRow& row : rows) {
    failed = failed || row.error;
    if (!row.report) continue;
    columns.budgeted = columns.budgeted || !row.report->budgets.empty();
    for (const auto& size : row.report->problem.size.named) add_once(columns.sizes, size.first);
  }
  std::string text;
  for (const SweepRow& row : rows) {
    const CsvFields fields = row_fields({}, columns, row, failed ? error_field(row) : CsvFields());
    text += (text.empty() ? csv_header(fields) : "") + csv_row(fields);
  }
  return text;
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

}  // namespace ringsim
