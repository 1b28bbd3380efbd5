#include "isa/program/listing.hpp"
#include "sim/commands/actions/command.hpp"

namespace ringsim {
namespace {

ExitStatus print_listing(const Arguments& arguments, FrontEnd& front) {
  Request request = load_request_with_kernel(arguments, front);
  request.timing_only = true;
  const Plan plan = planned(request, front);
  check_parameters(request, plan);
  front.print(listing(plan.program));
  return exit_success;
}

}  // namespace

Command asm_command() {
  using enum Option::Group;
  return {
      "asm",
      "FILE",
      "Check a kernel and print its listing",
      "Assembles a .ring file or a built-in kernel for a machine and a problem, and prints the "
      "program with its macros expanded.",
      options_in({machine, problem, include}),
      {"ringsim asm systolic --machine ring-4 --block 1", "ringsim asm mine.ring"},
      print_listing,
  };
}

}  // namespace ringsim
