#include "sim/commands/report/json.hpp"

#include <nlohmann/json.hpp>

#include "sim/model/machine/machine_file.hpp"

namespace ringsim {
namespace {

Json size_json(Size size) { return {{"m", size.m}, {"k", size.k}, {"n", size.n}}; }

Json problem_json(const Report& report) {
  const Problem& problem = report.problem;
  if (problem.name.empty()) return nullptr;
  Json json{{"name", problem.name}};
  json.update(size_json(problem.size));
  json["type"] = type_names[problem.parts - 1];
  json["block"] = problem.block;
  json["mapping"] = mapping_names[static_cast<int>(problem.mapping)];
  json["restore"] = problem.restore;
  json["transpose"] =
      problem.transpose == Transpose::none ? Json() : Json(to_text(problem.transpose));
  json["seed"] = report.seed ? Json(*report.seed) : Json();
  json["a"] = report.seed ? Json() : Json(report.a_file);
  json["b"] = report.b_file.empty() ? Json() : Json(report.b_file);
  json["layout"] = report.layout;
  json["padded"] = size_json(report.padded);
  return json;
}

Json check_json(const std::optional<Check>& check) {
  if (!check) return nullptr;
  return {{"passed", check->passed},
          {"exact", check->exact},
          {"bound", check->bound},
          {"max_error", check->passed ? Json(check->max_error) : Json()},
          {"message", check->passed ? Json() : Json(check->message)}};
}

}  // namespace

Json to_json(const Machine& machine) { return Json::parse(machine_json(machine)); }

Json to_json(const Report& report) {
  const Counts& total = report.total;
  Json json{{"format", report_format},
            {"kernel", report.kernel},
            {"machine", to_json(report.machine)},
            {"problem", problem_json(report)},
            {"parameters", Json::object()}};
  for (const auto& [name, constant] : report.parameters) {
    json["parameters"][name] = std::visit([](const auto& value) { return Json(value); }, constant);
  }
  json["cycles"] = total.cycles;
  json["seconds"] = report.seconds;
  for (std::size_t i = 0; i < cause_names.size(); ++i) {
    json["cycle_breakdown"][std::string(cause_names[i])] = total.causes.cycles[i];
  }
  json["busy"] = {{"pipeline", total.pipeline_busy}, {"memory", total.memory_busy}};
  json["instructions"] = total.instructions;
  json["flops"] = report.flops;
  json["gflops"] = report.gflops;
  json["efficiency"] = {{"of_peak", report.efficiency.of_peak},
                        {"ceiling", report.efficiency.ceiling},
                        {"of_ceiling", report.efficiency.of_ceiling}};
  json["shifts"] = {{"count", total.shifts.count},
                    {"messages", total.shifts.messages},
                    {"words", total.shifts.words},
                    {"cycles", total.shifts.cycles},
                    {"matrices", report.matrices_moved}};
  json["phases"] = Json::array();
  for (const auto& [name, counts] : report.phases) {
    json["phases"].push_back(
        {{"name", name}, {"cycles", counts.cycles}, {"shifts", counts.shifts.count}});
  }
  json["memory_words"] = report.memory_words;
  json["check"] = check_json(report.check);
  if (!report.budgets.empty()) json["budget"]["passed"] = all_met(report.budgets);
  for (const Budget& budget : report.budgets) {
    json["budget"][budget.name] = {
        {"limit", budget.limit}, {"used", budget.used}, {"passed", budget.met()}};
  }
  return json;
}

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string run_json(const Report& report) { return json_text(to_json(report)); }

std::string comparison_json(std::span<const Report> reports) {
  Json runs = Json::array();
  for (const Report& report : reports) runs.push_back(to_json(report));
  return json_text({{"format", report_format}, {"runs", runs}});
}

}  // namespace ringsim
