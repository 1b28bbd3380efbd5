// A machine's description. keys.cpp gives each field its key, range, default and meaning.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "isa/torus.hpp"
#include "sim/model/machine/rate.hpp"

namespace ringsim {

// C(a) in millionths of a transfer between neighbours, so that sums and rounding are exact.
using Cost = Int;
constexpr Cost unit_cost = 1'000'000;

enum class Topology : std::uint8_t { constant, ring, torus, hypercube, table };
// As the machine file spells them.
constexpr std::array<std::string_view, 5> topology_names{"constant", "ring", "torus", "hypercube",
                                                         "table"};

struct Node {
  Int registers{};
  Int madd_latency{};
  Rate madd_cycles;
  bool overlap{};
  Int memory_words{};
  Int memory_startup{};
  Rate memory_cycles_per_word;

  // How long a load or a store holds the port. Throws a fault if that overflows.
  [[nodiscard]] Int burst_cycles(Int words) const {
    return apply(Operator::add, memory_startup, memory_cycles_per_word.cycles(words));
  }
};

struct Interconnect {
  Topology topology = Topology::ring;
  std::vector<Int> dims;      // torus
  std::map<Int, Cost> costs;  // table, by stride as the file gives it
  Int startup{};
  Rate cycles_per_word;
  bool overlap{};
};

struct Machine {
  Machine();  // with the defaults of the keys

  std::string name;
  std::string description;
  Int nodes = 1;
  double clock_mhz{};
  Node node;
  Interconnect interconnect;
};

// The extents of the torus, the fastest first. Any other network has one, but for a hypercube.
inline std::vector<Int> dimensions_of(const Machine& machine) {
  if (!machine.interconnect.dims.empty()) return machine.interconnect.dims;
  if (machine.interconnect.topology != Topology::hypercube || machine.nodes == 1)
    return {machine.nodes};
  std::vector<Int> dims;
  for (Int nodes = machine.nodes; nodes > 1; nodes /= 2) dims.push_back(2);
  return dims;
}

// How offsets between nodes are added: modulo p, or along the machine's own dimensions.
enum class OffsetGroup : std::uint8_t { ring, torus };
constexpr std::array<std::string_view, 2> group_names{"ring", "torus"};

inline Torus group_of(const Machine& machine, OffsetGroup group) {
  if (group == OffsetGroup::ring) return Torus({machine.nodes});
  return Torus(dimensions_of(machine), machine.interconnect.topology == Topology::hypercube);
}

}  // namespace ringsim
