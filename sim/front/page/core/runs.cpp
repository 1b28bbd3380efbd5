// The calls about kernels: a whole run, its proof, what would speed it up, and who wins a race.
#include <map>
#include <nlohmann/json.hpp>

#include "isa/program/listing.hpp"
#include "sim/commands/report/conclusion.hpp"
#include "sim/commands/report/figures.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/front/page/core/calls.hpp"
#include "sim/front/page/core/request.hpp"
#include "sim/inspect/labels/proof.hpp"
#include "sim/task/run/what_if.hpp"

namespace ringsim::web {
namespace {

// The last run in each lane of the race.
std::map<int, Report>& raced() {
  static std::map<int, Report> reports;
  return reports;
}

// What `shifts.matrices` counts in.
Json unit_json(const Report& report) {
  const std::vector<int> inputs = report.problem.variables(Variable::Role::input);
  if (inputs.empty()) return nullptr;
  const Variable& first = report.problem.variable(inputs.front());
  return {{"plural", plural_for(first)}, {"input", first.name}};
}

}  // namespace

Json run_call(const Json& input) {
  // WebAssembly addresses 2 GiB, and a failed allocation ends the worker.
  constexpr Int most_bytes = Int{1} << 30;
  const auto [request, plan] = prepare(input);
  if (!request.timing_only && host_bytes(plan) > most_bytes) {
    throw input_error(
        "this run needs {} MiB, and the page has {}; choose a smaller size, or 'Timing only' under "
        "More",
        host_bytes(plan) >> 20, most_bytes >> 20);
  }
  const Report report = run_plan(request, plan).report;
  if (input.contains("lane")) raced().insert_or_assign(input["lane"].get<int>(), report);
  Json parts = Json::array();
  for (const CyclePart& part : cycle_parts(report)) {
    parts.push_back({{"name", part.name()},
                     {"cause", cause_names[static_cast<int>(part.cause)]},
                     {"apart", !part.part.empty()},
                     {"cycles", part.cycles}});
  }
  Json options = Json::object();
  for (const std::string& name : plan.program.options) {
    options[name] = plan.program.option_words.at(name);
  }
  const bool padded = report.layout && report.layout->padded != report.problem.size;
  return {{"json", json_text(to_json(report))},
          {"parts", parts},
          {"unit", unit_json(report)},
          {"options", options},
          {"tuned", report.block_tuned ? block_text(report) : ""},
          {"padded", padded ? report.layout->padded.text() : ""},
          {"warnings", plan.program.warnings},
          {"text", run_text(report, false)},
          {"listing", input.value("listing", false) ? listing(plan.program) : ""}};
}

Json conclude_call(const Json& input) {
  std::vector<Report> reports;
  for (const Json& lane : input.at("lanes")) reports.push_back(raced().at(lane.get<int>()));
  return {{"sentences", conclusion(reports)}, {"caveat", tuning_caveat(reports)}};
}

Json what_if_call(const Json& input) {
  FrontEnd front;
  const auto [request, plan] = prepare(input, front);
  Json json = Json::array();
  for (const auto& [change, options, cycles] : what_if(request, plan)) {
    json.push_back(
        {{"change", change}, {"options", options}, {"cycles", cycles ? Json(*cycles) : Json()}});
  }
  return json;
}

Json prove_call(const Json& input) {
  const Plan plan = prepare(input).plan;
  if (const auto obstacle = proof_obstacle(plan)) {
    return {{"verdict", "not tried"},
            {"message", obstacle->what()},
            {"where", Json::array()},
            {"cause", Json::array()}};
  }
  const Verdict verdict = prove(plan);
  Json json{{"verdict", verdict_names[static_cast<int>(verdict.kind)]},
            {"message", verdict.message},
            {"where", to_json(verdict.where)},
            {"cause", to_json(verdict.cause_where)}};
  if (verdict.occurrence) {
    json["birth"] = {{"instruction", verdict.occurrence->instruction},
                     {"node", verdict.occurrence->node}};
  }
  return json;
}

}  // namespace ringsim::web
