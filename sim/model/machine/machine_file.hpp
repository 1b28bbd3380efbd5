// Reads and writes machine files. docs/machines.md defines the format.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/model/machine/machine.hpp"

namespace ringsim {

constexpr Int machine_format = 1;
constexpr Int most_nodes = Int{1} << 20;
constexpr Int most_machine_bytes = Int{16} << 20;
constexpr double most_clock_mhz = 1e6;
constexpr double most_rate = 1e6;  // cycles for each word or element
constexpr Int most_link_startup = 1'000'000'000;
constexpr Int most_cost = 1'000'000;  // in a table, or as a weight

struct MachineOverrides {
  std::optional<Int> nodes;
  std::vector<std::string> settings;  // "PATH=VALUE"; a later one replaces an earlier one
};

// Adds to `notes` what the user should be told, such as the shape that a torus took.
Machine parse_machine(std::string_view bytes, std::string_view file_name,
                      const MachineOverrides& overrides, std::vector<std::string>& notes);

// The machine as --nodes and --set would change it.
Machine changed_machine(const Machine& machine, const MachineOverrides& overrides);

// A complete machine file, which parses back to the same machine. It has no final newline.
std::string machine_json(const Machine& machine);

// The JSON Schema of machine files, of which configs/machine.schema.json is a copy.
std::string machine_schema();

// As the machine file spells it.
std::string_view topology_name(Topology topology);

// As in "8x4x4 torus".
std::string describe_interconnect(const Machine& machine);

// The exact decimal, as in "3" or "1.5".
std::string cost_text(Cost cost);

}  // namespace ringsim
