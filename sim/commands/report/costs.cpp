#include "sim/commands/report/costs.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

std::vector<std::optional<Cost>> all_costs(const Machine& machine, OffsetGroup group) {
  Network network(machine);
  std::vector<std::optional<Cost>> costs(machine.nodes);
  const Torus torus = group_of(machine, group);
  for (Int a = 0; a < machine.nodes; ++a) costs[a] = network.cost(torus, a);
  return costs;
}

}  // namespace

std::string strides_legend(const Torus& torus) {
  std::vector<std::string> units;
  for (std::size_t i = 0; i < torus.extents().size(); ++i) {
    std::vector<Int> unit(i + 1);
    unit[i] = 1;
    if (torus.extents()[i] > 1) units.push_back(std::to_string(torus.offset_of(unit)));
  }
  std::string text =
      line_broken(fmt::format("Strides go along the dimensions: {} are one step along each.",
                              listed(units, "and")),
                  0);
  text.pop_back();
  return text;
}

std::string costs_text(const Machine& machine, OffsetGroup group) {
  const auto costs = all_costs(machine, group);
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
  const Torus torus = group_of(machine, group);
  const bool gaps = std::find(costs.begin(), costs.end(), std::nullopt) != costs.end();
  return fmt::format(
      "{}\nC(a), in transfers between neighbours. {}{}\n"
      "A shift of n words takes C(a) x ({} + {} n) cycles, rounded up.\n\n{}",
      machine_line(machine),
      torus.is_ring() ? fmt::format("C(-a) is C({} - a).", machine.nodes)
                      : "C(-a) is C(a).\n" + strides_legend(torus),
      gaps ? " A dash means no route." : "", machine.interconnect.startup,
      machine.interconnect.cycles_per_word.value(), table);
}

std::string costs_json(const Machine& machine, OffsetGroup group) {
  Json costs = Json::array();
  for (const std::optional<Cost>& cost : all_costs(machine, group)) {
    costs.push_back(cost ? cost_json(*cost) : Json());
  }
  Json json{{"format", report_format}, {"machine", to_json(machine)}, {"costs", costs}};
  if (group == OffsetGroup::torus) json["group"] = "torus";
  return json_text(json);
}

std::string costs_csv(const Machine& machine, OffsetGroup group) {
  std::string text = csv_line({"stride", "cost"});
  Int stride = 0;
  for (const std::optional<Cost>& cost : all_costs(machine, group)) {
    text += csv_line({std::to_string(stride++), cost ? cost_text(*cost) : ""});
  }
  return text;
}

}  // namespace ringsim
