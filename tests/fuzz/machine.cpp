// Fuzzes the reader of machine files, and the cost function of what it accepts.
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/machine/network.hpp"
#include "tests/fuzz/target.hpp"

namespace ringsim {
namespace {

std::string written_again(const std::string& json) {
  std::vector<std::string> notes;
  try {
    return machine_json(parse_machine(json, "written", {}, notes));
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace

void fuzz(std::string_view bytes) {
  std::vector<std::string> notes;
  const Machine machine = parse_machine(bytes, "fuzzed", {}, notes);
  const std::string json = machine_json(machine);
  promise(written_again(json) == json, "a written machine reads back the same");
  if (machine.nodes > 4096) return;  // a table's costs take long to work out
  Network network(machine);
  for (const Int stride : {Int{1}, Int{-1}, machine.nodes / 2}) {
    promise(network.shift_cycles(stride, machine.nodes, 1000) >= 0, "no shift takes negative time");
  }
}

}  // namespace ringsim
