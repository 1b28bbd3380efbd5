#include "isa/listing.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/front/terminal/runner.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

ExitStatus print_listing(const Arguments& arguments) {
  const Kernel kernel = load_kernel(arguments.operands.front());
  Request request = load_request(arguments);
  request.kernel = kernel;
  request.timing_only = true;
  const Plan plan = Runner(1).plan(request);
  check_parameters(request, parameter_names(plan));
  write_standard_output(listing(plan.program));
  return exit_success;
}

}  // namespace

Command asm_command() {
  return {
      "asm",
      "FILE",
      "Check a kernel and print its listing",
      "Assembles a .ring file or a built-in kernel for a machine and a problem, and prints the "
      "program with its macros expanded.",
      machine_options() + problem_options() + include_option(),
      {"ringsim asm systolic --machine ring-4 --block 1", "ringsim asm mine.ring"},
      print_listing,
  };
}

}  // namespace ringsim
