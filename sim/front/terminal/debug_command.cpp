#include <cstdio>

#include "sim/commands/console/console.hpp"
#include "sim/front/terminal/inspection.hpp"
#include "sim/front/terminal/line_reader.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/front/terminal/runner.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

constexpr std::string_view debug_prompt = "(ringsim) ";

// A script's commands are echoed, so that its output reads like a session. It goes on after a bad
// command, but the exit status then says so.
ExitStatus converse(Console& console) {
  LineReader input{std::string(debug_prompt), Console::command_names()};
  ExitStatus status = exit_success;
  std::string repeated;
  while (!console.closed()) {
    std::optional<std::string> line = input.read();
    if (!line) break;
    if (line->empty()) line = repeated;
    if (!input.interactive() && !line->empty()) {
      write_standard_output(fmt::format("{}{}\n", debug_prompt, printable(*line)));
    }
    repeated.clear();
    const InterruptGuard guard;
    try {
      write_standard_output(console.execute(*line, output_style()));
      if (input.interactive() && Console::repeats(*line)) repeated = *line;
    } catch (const Error& error) {
      std::fprintf(stderr, "%s%s\n", error.where.empty() ? "error: " : "", error.what());
      if (!input.interactive()) status = exit_input;
    }
    if (!input.interactive()) stop_if_interrupted();
  }
  return status;
}

ExitStatus debug_kernel(const Arguments& arguments) {
  const Kernel kernel = load_kernel(arguments.operands.front());
  Request request = load_request(arguments);
  request.kernel = kernel;
  request.timing_only = true;  // a session has its own limit on the host's memory
  const Plan plan = Runner(1).plan(request);
  check_parameters(request, parameter_names(plan));
  Host host;
  host.poll = [](Int /*instructions*/) { stop_if_interrupted(); };
  Console console(request, plan, host);
  write_standard_output(console.greeting(output_style()));
  return converse(console);
}

}  // namespace

Command debug_command() {
  return {
      "debug",
      "KERNEL",
      "Step through a run, forwards and backwards",
      "Steps through a run with commands like gdb's: step, next, back, continue, break, watch and "
      "print. It shows words as values or as labels such as A[2,3]. 'help' lists the commands, "
      "which may also come from a pipe. A small machine is the easiest to follow.",
      machine_options() + problem_options() + include_option() +
          Options{{"max-cycles", "N", "Stop a run that takes more cycles"}},
      {"ringsim debug mine.ring --machine ring-4 --block 1",
       "printf 'shift\\nring\\n' | ringsim debug cannon --machine ring-4 --block 1"},
      debug_kernel,
  };
}

}  // namespace ringsim
