#include "sim/commands/report/costs.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

ExitStatus print_costs(const Arguments& arguments) {
  const Format format = format_of(arguments);
  const Machine machine = load_machine(arguments);
  switch (format) {
    case Format::text: write_standard_output(costs_text(machine)); break;
    case Format::json: write_standard_output(costs_json(machine)); break;
    case Format::csv: write_standard_output(costs_csv(machine)); break;
  }
  return exit_success;
}

}  // namespace

Command costs_command() {
  return {
      "costs",
      "",
      "Print the machine's cost C(a) for each stride",
      "Prints C(a), the cost of a circular shift by the stride a, in units of one transfer between "
      "neighbours.",
      machine_options() + format_option(),
      {"ringsim costs", "ringsim costs --machine hypercube-64 --format csv"},
      print_costs,
  };
}

}  // namespace ringsim
