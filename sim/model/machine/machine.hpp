// A machine's description. The defaults are the APE100's; docs/machine.md gives their sources.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

// C(a) in millionths of a transfer between neighbours, so that sums and rounding are exact.
using Cost = Int;
constexpr Cost unit_cost = 1'000'000;

enum class Topology : std::uint8_t { constant, ring, torus, hypercube, table };

struct Node {
  Int registers = 128;
  Int madd_latency = 4;
  bool overlap = true;
  Int memory_words = 1'048'576;
  Int memory_startup = 3;
  Int memory_cycles_per_word = 2;
};

struct Interconnect {
  Topology topology = Topology::ring;
  std::vector<Int> dims;      // torus
  std::map<Int, Cost> costs;  // table, by stride as the file gives it
  Int startup = 3;
  Int cycles_per_word = 8;
};

struct Machine {
  std::string name;
  std::string description;
  Int nodes = 1;
  double clock_mhz = 25;
  Node node;
  Interconnect interconnect;
};

}  // namespace ringsim
