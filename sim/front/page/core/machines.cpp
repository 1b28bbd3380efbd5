// The calls about a machine: its C(a), and its bases.
#include <nlohmann/json.hpp>

#include "sim/commands/report/bases_report.hpp"
#include "sim/commands/report/costs.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/front/page/core/calls.hpp"
#include "sim/front/page/core/request.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim::web {
namespace {

constexpr Int most_charted_nodes = 4096;

Machine charted_machine(const Json& input) {
  Machine machine = machine_from(input);
  if (machine.nodes > most_charted_nodes) {
    throw input_error(
        "the page draws machines of up to {} nodes; 'ringsim costs' and 'ringsim bases' take more",
        most_charted_nodes);
  }
  return machine;
}

}  // namespace

Json machine_call(const Json& input) {
  const Machine machine = charted_machine(input);
  Network network(machine);
  Json costs = Json::array();
  Json startups = Json::array();  // where they are listed
  for (Int stride = 0; stride < machine.nodes; ++stride) {
    const std::optional<Route> route = network.route(stride, machine.nodes, 1);
    costs.push_back(route ? cost_json(route->cost) : Json());
    if (machine.interconnect.listed_startups.empty()) continue;
    startups.push_back(route ? cost_json(route->startups) : Json());
  }
  return {{"summary", machine_line(machine)},
          {"formula", shift_formula(machine.interconnect)},
          {"costs", costs},
          {"startups", startups}};
}

Json bases_call(const Json& input) {
  // A tenth of the command line's work, so that the picture follows the editing of a machine.
  SearchLimits limits;
  limits.work /= 10;
  const Machine machine = charted_machine(input);
  const BasesResult found = search_bases(machine, Purpose::preshifted, limits);
  return {{"nodes", machine.nodes},
          {"best", to_json(found.best)},
          {"regular", to_json(found.regular)},
          {"k", found.regular_k},
          {"optimal", found.optimal}};
}

}  // namespace ringsim::web
