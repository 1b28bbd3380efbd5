// The part of a machine file in which keys depend on one another: nodes, topology, dims and costs.
#include <cmath>

#include "isa/base/spelling.hpp"
#include "sim/model/machine/keys.hpp"
#include "sim/model/machine/network.hpp"

namespace ringsim {
namespace {

constexpr std::size_t usual_dimensions = 3;
// Completing a table takes time in proportion to its strides times the nodes.
constexpr Int most_table_work = Int{1} << 28;

Topology topology_of(const MachineDocument& document) {
  const std::vector<std::string> names(topology_names.begin(), topology_names.end());
  const MachineEntry* entry = document.find("interconnect.topology");
  for (std::size_t i = 0; entry != nullptr && i < names.size(); ++i) {
    if (entry->value == names[i]) return static_cast<Topology>(i);
  }
  if (entry == nullptr) {
    throw document.file.error("key 'interconnect.topology' is missing; it is {}", listed(names));
  }
  const auto* word = entry->value.get_ptr<const std::string*>();
  std::string advice = word != nullptr ? did_you_mean(*word, names) : "";
  if (advice.empty()) advice = "; a switch, on which every stride costs the same, is 'constant'";
  throw wrong_value(*entry, "interconnect.topology", listed(names), advice);
}

// Only `owner` uses the key. The file may still have it if an option changed the topology.
void refuse_unused(const MachineDocument& document, const std::string& key, Topology owner,
                   Topology topology) {
  if (topology == owner) return;
  const auto old = document.replaced.find("interconnect.topology");
  const bool left_over = old != document.replaced.end() && old->second == topology_name(owner);
  for (const auto& [path, entry] : document.entries) {
    if (!path.starts_with(key) || (left_over && entry.option == 0)) continue;
    throw entry.place.error("topology '{}' does not use '{}'; remove it, or choose topology '{}'",
                            topology_name(topology), key, topology_name(owner));
  }
}

// The falling extents, none above `largest`, whose first is least, then the second, and so on.
std::vector<Int> most_even_shape(Int nodes, std::size_t dimensions, Int largest) {
  if (nodes == 1) return std::vector<Int>(dimensions, 1);
  if (dimensions == 0) return {};
  for (Int extent = 2; extent <= std::min(nodes, largest); ++extent) {
    if (nodes % extent != 0) continue;
    std::vector<Int> shape = most_even_shape(nodes / extent, dimensions - 1, extent);
    if (extent < nodes && shape.empty()) continue;
    shape.insert(shape.begin(), extent);
    return shape;
  }
  return {};
}

// Returns the number of nodes that the extents make.
Int read_dims(const MachineEntry& entry, std::vector<Int>& dims) {
  const auto wrong = [&] {
    return wrong_value(entry, "interconnect.dims",
                       fmt::format("a list of 1 to {} positive whole numbers, such as [8, 4, 4], "
                                   "whose product is at most {}",
                                   most_extents, most_nodes));
  };
  const auto& list = entry.value;
  if (!list.is_array() || list.empty() || list.size() > most_extents) throw wrong();
  Int product = 1;
  for (const auto& item : list) {
    const auto extent = whole_number(item, 1, most_nodes / product);
    if (!extent) throw wrong();
    dims.push_back(*extent);
    product *= *extent;
  }
  return product;
}

// Where only one of nodes and dims comes from an option, the other follows it.
void read_torus(const MachineDocument& document, const MachineEntry& nodes, Machine& machine,
                std::vector<std::string>& notes) {
  std::vector<Int>& dims = machine.interconnect.dims;
  if (const MachineEntry* entry = document.find("interconnect.dims")) {
    const Int product = read_dims(*entry, dims);
    if (product == machine.nodes) return;
    if ((entry->option > 0) == (nodes.option > 0)) {
      throw entry->place.error("'interconnect.dims' {} makes {} nodes, but 'nodes' is {} ({})",
                               shown_value(entry->value), product, machine.nodes,
                               nodes.place.text());
    }
    if (entry->option > 0) {
      machine.nodes = product;
      notes.push_back(fmt::format("the {} has {} node{}", describe_interconnect(machine), product,
                                  product == 1 ? "" : "s"));
      return;
    }
  }
  dims = most_even_shape(machine.nodes, dims.empty() ? usual_dimensions : dims.size(), most_nodes);
  notes.push_back(fmt::format("the most even shape for {} node{} is the {}", machine.nodes,
                              machine.nodes == 1 ? "" : "s", describe_interconnect(machine)));
}

Int stride_of(const std::string& path, const MachineEntry& entry) {
  const std::string_view key = std::string_view(path).substr(stride_prefix.size());
  const std::string_view digits = key.substr(key.starts_with('+') || key.starts_with('-') ? 1 : 0);
  constexpr std::size_t most_digits = 7;
  if (digits.empty() || digits.size() > most_digits ||
      digits.find_first_not_of("0123456789") != std::string_view::npos) {
    throw entry.place.error(
        "key {} of 'interconnect.costs' must be a stride: a whole number of up "
        "to {} digits, such as \"4\" or \"-1\"",
        shown_key(key), most_digits);
  }
  const Int size = as_integer(digits).value_or(0);
  return key.starts_with('-') ? -size : size;
}

Cost cost_of(const std::string& path, const MachineEntry& entry, std::vector<std::string>& notes) {
  const double value = entry.value.is_number() ? entry.value.get<double>() : 0;
  if (value < 1.0 / unit_cost || value > most_cost) {
    throw wrong_value(entry, path, fmt::format("a number from {} to {}", cost_text(1), most_cost));
  }
  const Cost cost = std::llround(value * unit_cost);
  if (static_cast<double>(cost) / unit_cost != value) {
    notes.push_back(fmt::format("{}: {} is rounded to {}", entry.place.text(), shown_key(path),
                                cost_text(cost)));
  }
  return cost;
}

struct Link {
  Int stride;
  Cost cost;
  const MachineEntry* entry;
};

// `resized` says that the file's strides were written for another number of nodes.
void read_table(const MachineDocument& document, bool resized, Machine& machine,
                std::vector<std::string>& notes) {
  const Int nodes = machine.nodes;
  bool given = document.find("interconnect.costs") != nullptr;
  bool folded = false;
  std::map<Int, Link> links;  // by stride modulo the nodes
  for (const auto& [path, entry] : document.entries) {
    if (!path.starts_with(stride_prefix)) continue;
    given = true;
    const Int stride = stride_of(path, entry);
    const bool may_fold = resized && entry.option == 0;
    if (stride == 0 && entry.value == 0) continue;
    if (stride % nodes == 0 && (!may_fold || stride == 0)) {
      throw entry.place.error("stride {} moves nothing on {} nodes and always costs 0; remove it",
                              stride, nodes);
    }
    const Link link{stride, cost_of(path, entry, notes), &entry};
    if (stride % nodes == 0) {
      folded = true;
      continue;
    }
    Link& held = links.try_emplace(modulo(stride, nodes), link).first->second;
    if (held.entry->option != entry.option) {
      if (entry.option > held.entry->option) held = link;
    } else if (held.cost != link.cost) {
      if (!may_fold) {
        throw entry.place.error(
            "strides {} and {} are the same on {} nodes but have different "
            "costs; keep one",
            held.stride, stride, nodes);
      }
      folded = true;
      if (link.cost < held.cost) held = link;
    }
  }
  const MachinePlace& place = document.find("interconnect.topology")->place;
  if (!given) {
    throw place.error("topology 'table' needs 'interconnect.costs', such as {}",
                      R"({"1": 1, "-1": 1, "4": 1.5})");
  }
  const auto count = static_cast<Int>(links.size());
  if (count < nodes - 1 && count * nodes > most_table_work) {
    throw place.error("the table lists {} strides; on {} nodes, list at most {} or all", count,
                      nodes, most_table_work / nodes);
  }
  if (folded) {
    notes.push_back(
        fmt::format("the table's strides are taken modulo {}: those that become 0 are "
                    "dropped, and of two that coincide the cheaper stays",
                    nodes));
  }
  for (const auto& [rest, link] : links) machine.interconnect.costs[link.stride] = link.cost;
}

void require_power_of_two(const MachineEntry& entry, Int nodes) {
  Int below = 1;
  while (2 * below <= nodes) below *= 2;
  if (below == nodes) return;
  throw wrong_value(
      entry, "nodes",
      fmt::format("a power of two on a hypercube, such as {} or {}", below, 2 * below));
}

}  // namespace

void read_topology(const MachineDocument& document, Machine& machine,
                   std::vector<std::string>& notes) {
  const MachineEntry* nodes = document.find("nodes");
  if (nodes == nullptr) {
    throw document.file.error("key 'nodes' is missing; add, for instance, \"nodes\": 16");
  }
  const Topology topology = machine.interconnect.topology = topology_of(document);
  refuse_unused(document, "interconnect.dims", Topology::torus, topology);
  refuse_unused(document, "interconnect.costs", Topology::table, topology);
  if (topology == Topology::torus) read_torus(document, *nodes, machine, notes);
  if (topology == Topology::hypercube) require_power_of_two(*nodes, machine.nodes);
  if (topology == Topology::table) {
    const auto old = document.replaced.find("nodes");
    const bool resized = old != document.replaced.end() && old->second != machine.nodes;
    read_table(document, resized, machine, notes);
  }
}

}  // namespace ringsim
