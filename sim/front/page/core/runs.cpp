// The calls about kernels: the list of them, a whole run, and its proof.
#include <nlohmann/json.hpp>

#include "isa/listing.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/front/page/core/calls.hpp"
#include "sim/front/page/core/request.hpp"
#include "sim/inspect/debug/stops.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim::web {

Json catalog_call(const Json& /*input*/) {
  Json json{{"version", RINGSIM_VERSION}};
  const auto add = [&](const char* list, const std::string& name, std::string_view text) {
    json[list].push_back({{"name", name}, {"text", text}});
  };
  for (const std::string& name : kernel_names()) {
    add("kernels", name, builtin_kernel(name).value().source.text);
  }
  for (const std::string& name : library_names()) {
    add("libraries", name, builtin_include(name).value().text);
  }
  for (const std::string& name : machine_names()) {
    add("machines", name, builtin_machine(name).value());
  }
  for (const InstructionInfo& instruction : instruction_table()) {
    json["instructions"].push_back(instruction.name);
  }
  return json;
}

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
  return {{"json", run_json(report)},
          {"text", run_text(report, false)},
          {"listing", input.value("listing", false) ? listing(plan.program) : ""}};
}

Json prove_call(const Json& input) {
  const Plan plan = prepare(input).plan;
  if (const auto obstacle = proof_obstacle(plan)) {
    return {{"verdict", "not tried"}, {"message", obstacle->what()}, {"where", Json::array()}};
  }
  const Verdict verdict = prove(plan);
  Json json{{"verdict", verdict_names[static_cast<int>(verdict.kind)]},
            {"message", verdict.message},
            {"where", to_json(verdict.where)}};
  if (verdict.occurrence) {
    json["birth"] = {{"instruction", verdict.occurrence->instruction},
                     {"node", verdict.occurrence->node}};
  }
  return json;
}

}  // namespace ringsim::web
