#include "sim/commands/report/costs.hpp"

#include <nlohmann/json.hpp>

#include "sim/commands/report/json.hpp"
#include "sim/commands/report/lines.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

// By stride. Nothing where a table has no route.
using CostColumn = std::vector<std::optional<Cost>>;

CostColumn for_all_strides(const Machine& machine, OffsetGroup group, Cost Route::* figure) {
  Network network(machine);
  CostColumn column(machine.nodes);
  const Torus torus = group_of(machine, group);
  for (Int a = 0; a < machine.nodes; ++a) {
    if (const std::optional<Route> route = network.route(torus, a)) column[a] = (*route).*figure;
  }
  return column;
}

// Each row holds as many strides as fit.
std::string stride_grid(const CostColumn& column) {
  std::string table;
  for (Int across = 16; across >= 4; across /= 2) {
    std::vector<Row> rows{{"a", "|"}};
    for (Int a = 0; a < std::ssize(column); ++a) {
      if (a < across) rows.front().push_back(fmt::format("+{}", a));
      if (a % across == 0) rows.push_back({std::to_string(a), "|"});
      const std::optional<Cost>& cost = column[a];
      rows.back().push_back(cost ? cost_text(*cost) : "-");
    }
    table = aligned(rows, std::string(across + 2, 'r'));
    if (table.find('\n') <= report_width) break;
  }
  return table;
}

Json column_json(const CostColumn& column) {
  Json list = Json::array();
  for (const std::optional<Cost>& cost : column) list.push_back(cost ? cost_json(*cost) : Json());
  return list;
}

}  // namespace

std::string shift_formula(const Interconnect& links) {
  const double rate = links.cycles_per_word.value();
  if (links.starts_each_step()) return fmt::format("C(a) x ({} + {} n)", links.startup, rate);
  return fmt::format("{}{} + C(a) x {} n", links.listed_startups.empty() ? "" : "S(a) x ",
                     links.startup, rate);
}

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
  const CostColumn costs = for_all_strides(machine, group, &Route::cost);
  const Torus torus = group_of(machine, group);
  std::string text = fmt::format(
      "{}\nC(a), in transfers between neighbours. {}{}\n"
      "A shift of n words takes {} cycles, rounded up.\n\n{}",
      machine_line(machine),
      torus.is_ring() ? fmt::format("C(-a) is C({} - a).", machine.nodes)
                      : "C(-a) is C(a).\n" + strides_legend(torus),
      contains(costs, std::nullopt) ? " A dash means no route." : "",
      shift_formula(machine.interconnect), stride_grid(costs));
  if (machine.interconnect.listed_startups.empty()) return text;
  return text + "\nS(a), in start-ups.\n\n" +
         stride_grid(for_all_strides(machine, group, &Route::startups));
}

std::string costs_json(const Machine& machine, OffsetGroup group) {
  Json json{{"format", report_format},
            {"machine", to_json(machine)},
            {"costs", column_json(for_all_strides(machine, group, &Route::cost))},
            {"startups", column_json(for_all_strides(machine, group, &Route::startups))}};
  if (group == OffsetGroup::torus) json["group"] = "torus";
  return json_text(json);
}

std::string costs_csv(const Machine& machine, OffsetGroup group) {
  const CostColumn costs = for_all_strides(machine, group, &Route::cost);
  const CostColumn startups = for_all_strides(machine, group, &Route::startups);
  const auto cell = [](std::optional<Cost> cost) { return cost ? cost_text(*cost) : ""; };
  std::string text = csv_line({"stride", "cost", "startups"});
  for (Int a = 0; a < machine.nodes; ++a) {
    text += csv_line({std::to_string(a), cell(costs[a]), cell(startups[a])});
  }
  return text;
}

}  // namespace ringsim
