#include "sim/commands/actions/output.hpp"
#include "sim/commands/report/costs.hpp"

namespace ringsim {
namespace {

ExitStatus print_costs(const Arguments& arguments, FrontEnd& front) {
  const Format format = format_of(arguments);
  const Machine machine = load_machine(arguments, front);
  print_as(format, front, costs_text, costs_json, costs_csv, machine,
           static_cast<OffsetGroup>(arguments.choice("group").value_or(0)));
  return exit_success;
}

}  // namespace

Command costs_command() {
  using enum Option::Group;
  return {
      "costs",
      "",
      "Print the machine's cost C(a) for each stride",
      "Prints C(a), the cost of a circular shift by the stride a, in units of one transfer between "
      "neighbours. With --group torus it is that of a shift along the dimensions.",
      options_in({machine, offsets, format}),
      {"ringsim costs", "ringsim costs --group torus",
       "ringsim costs --machine hypercube-64 --format csv"},
      print_costs,
  };
}

}  // namespace ringsim
