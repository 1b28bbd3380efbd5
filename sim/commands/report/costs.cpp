#include "sim/commands/report/costs.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

std::vector<std::optional<Cost>> all_costs(const Machine& machine) {
  Network network(machine);
  std::vector<std::optional<Cost>> costs(machine.nodes);
  for (Int a = 0; a < machine.nodes; ++a) costs[a] = network.cost(a, machine.nodes);
  return costs;
}

}  // namespace

std::string costs_text(const Machine& machine) {
  const auto costs = all_costs(machine);
  std::string table;
  // Each row holds as many strides as fit.
  for (Int across = 16; across >= 4; across /= 2) {
    std::vector<Row> rows{{"a", "|"}};
    for (Int a = 0; a < machine.nodes; ++a) {
      if (a < across) rows.front().push_back(fmt::format("+{}", a));
      if (a % across == 0) rows.push_back({std::to_string(a), "|"});
      const std::optional<Cost>& cost = costs[a];
      rows.back().push_back(cost ? cost_text(*cost) : "-");
    }
    table = aligned(rows, std::string(across + 2, 'r'));
    if (table.find('\n') <= report_width) break;
  }
  const bool gaps = std::find(costs.begin(), costs.end(), std::nullopt) != costs.end();
  return fmt::format(
      "{}\nC(a), in transfers between neighbours. C(-a) is C({} - a).{}\n"
      "A shift of n words takes C(a) x ({} + {} n) cycles, rounded up.\n\n{}",
      machine_line(machine), machine.nodes, gaps ? " A dash means no route." : "",
      machine.interconnect.startup, machine.interconnect.cycles_per_word, table);
}

std::string costs_json(const Machine& machine) {
  Json costs = Json::array();
  for (const std::optional<Cost>& cost : all_costs(machine)) {
    costs.push_back(cost ? Json::parse(cost_text(*cost)) : Json());
  }
  return json_text({{"format", report_format}, {"machine", to_json(machine)}, {"costs", costs}});
}

std::string costs_csv(const Machine& machine) {
  std::string text = csv_line({"stride", "cost"});
  Int stride = 0;
  for (const std::optional<Cost>& cost : all_costs(machine)) {
    text += csv_line({std::to_string(stride++), cost ? cost_text(*cost) : ""});
  }
  return text;
}

}  // namespace ringsim
