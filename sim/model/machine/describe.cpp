// A machine as text: its file, and the words that reports use for it.
#include <nlohmann/json.hpp>

#include "sim/model/machine/machine_file.hpp"

namespace ringsim {
namespace {

// Whole values are written without a decimal point, as a person would.
nlohmann::ordered_json plain_number(double value) {
  const auto whole = static_cast<Int>(value);
  if (static_cast<double>(whole) == value) return whole;
  return value;
}

}  // namespace

std::string machine_json(const Machine& machine) {
  using Json = nlohmann::ordered_json;
  const Interconnect& links = machine.interconnect;
  Json interconnect{{"topology", topology_name(links.topology)}};
  if (links.topology == Topology::torus) interconnect["dims"] = links.dims;
  if (links.topology == Topology::table) {
    // Appended directly: inserting by key would search all the keys before it.
    Json::object_t costs;
    for (const auto& [stride, cost] : links.costs) {
      costs.push_back(
          {std::to_string(stride), plain_number(static_cast<double>(cost) / unit_cost)});
    }
    interconnect["costs"] = std::move(costs);
  }
  interconnect["startup"] = links.startup;
  interconnect["cycles_per_word"] = links.cycles_per_word;
  const Node& node = machine.node;
  const Json file{{"format", machine_format},
                  {"name", machine.name},
                  {"description", machine.description},
                  {"nodes", machine.nodes},
                  {"clock_mhz", plain_number(machine.clock_mhz)},
                  {"node",
                   {{"registers", node.registers},
                    {"madd_latency", node.madd_latency},
                    {"overlap", node.overlap},
                    {"memory_words", node.memory_words},
                    {"memory_startup", node.memory_startup},
                    {"memory_cycles_per_word", node.memory_cycles_per_word}}},
                  {"interconnect", std::move(interconnect)}};
  return file.dump(2, ' ', false, Json::error_handler_t::replace);
}

std::string_view topology_name(Topology topology) {
  switch (topology) {
    case Topology::constant: return "constant";
    case Topology::ring: return "ring";
    case Topology::torus: return "torus";
    case Topology::hypercube: return "hypercube";
    case Topology::table: break;
  }
  return "table";
}

std::string describe_interconnect(const Machine& machine) {
  const Topology topology = machine.interconnect.topology;
  if (topology == Topology::constant) return "constant-cost network";
  if (topology == Topology::table) return "table of costs";
  if (topology != Topology::torus) return std::string(topology_name(topology));
  std::string shape;
  for (const Int extent : machine.interconnect.dims) {
    shape += fmt::format("{}{}", shape.empty() ? "" : "x", extent);
  }
  return shape + " torus";
}

std::string cost_text(Cost cost) {
  std::string text = fmt::format("{}.{:06}", cost / unit_cost, cost % unit_cost);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace ringsim
