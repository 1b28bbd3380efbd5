// This folder describes a machine. A Machine is plain data, which is read from a machine file and
// the user's options (machine_file.hpp). One table, in keys.cpp, gives each field its key, range,
// default and meaning. A Network (network.hpp) works out how long a shift takes on that machine.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "isa/program/torus.hpp"
#include "sim/model/machine/rate.hpp"

namespace ringsim {

// C(a) or S(a), in millionths of a transfer between neighbours, so that sums are exact.
using Cost = Int;
constexpr Cost unit_cost = 1'000'000;

enum class Topology : std::uint8_t { constant, ring, torus, hypercube, table };
// As the machine file spells them.
constexpr std::array<std::string_view, 5> topology_names{"constant", "ring", "torus", "hypercube",
                                                         "table"};

// How many start-ups a shift pays: C(a), or one.
enum class Startups : std::uint8_t { each_step, once };
constexpr std::array<std::string_view, 2> startups_names{"each step", "once"};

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
  std::vector<Cost> weights;  // torus: of a step along each dimension. Empty if all are 1.
  std::map<Int, Cost> costs;  // table, by stride as the file gives it
  bool switched{};            // table
  Int startup{};
  Startups startups = Startups::each_step;
  std::map<Int, Cost> listed_startups;  // table: empty, or S(a) for every stride of `costs`
  Rate cycles_per_word;
  bool overlap{};

  [[nodiscard]] Cost weight(std::size_t dimension) const {
    return weights.empty() ? unit_cost : weights[dimension];
  }
  // Whether S(a) is C(a), so that the length of a message does not change which stride is cheaper.
  [[nodiscard]] bool starts_each_step() const {
    return startups == Startups::each_step && listed_startups.empty();
  }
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
