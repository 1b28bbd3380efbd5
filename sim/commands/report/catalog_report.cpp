#include "sim/commands/report/catalog_report.hpp"

#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

struct CatalogGroup {
  std::string name;
  std::vector<Row> entries;  // name and description
};

std::vector<CatalogGroup> catalog_groups() {
  CatalogGroup kernels{"kernels", {}};
  for (const std::string& name : kernel_names()) {
    kernels.entries.push_back({name, summary_of(builtin_kernel(name).value().source)});
  }
  CatalogGroup libraries{"libraries", {}};
  for (const std::string& name : library_names()) {
    libraries.entries.push_back({name, summary_of(builtin_include(name).value())});
  }
  CatalogGroup machines{"machines", {}};
  for (const std::string& name : machine_names()) {
    std::vector<std::string> notes;
    const Machine machine = parse_machine(builtin_machine(name).value(), name, {}, notes);
    machines.entries.push_back({name, machine.description});
  }
  CatalogGroup problems{"problems", {}};
  for (const std::string& name : problem_names()) {
    problems.entries.push_back({name, summary_of(builtin_problem(name).value())});
  }
  return {kernels, libraries, machines, problems};
}

}  // namespace

std::string catalog_text() {
  constexpr int indent = 30;
  std::string text;
  for (const CatalogGroup& group : catalog_groups()) {
    text += group.name + "\n";
    for (const Row& entry : group.entries) {
      text += line_broken(fmt::format("{:<{}}{}", "  " + entry[0], indent, entry[1]), indent);
    }
    text += "\n";
  }
  return text + "'ringsim show NAME' prints one. A kernel's name may leave out \"matmul/\".\n";
}

std::string catalog_json() {
  Json json{{"format", report_format}};
  for (const CatalogGroup& group : catalog_groups()) {
    for (const Row& entry : group.entries) {
      json[group.name].push_back({{"name", entry[0]}, {"description", entry[1]}});
    }
  }
  return json_text(json);
}

std::string catalog_csv() {
  std::string text = csv_line({"group", "name", "description"});
  for (const CatalogGroup& group : catalog_groups()) {
    for (const Row& entry : group.entries) text += csv_line({group.name, entry[0], entry[1]});
  }
  return text;
}

}  // namespace ringsim
