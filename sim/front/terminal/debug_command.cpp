#include <cstdio>

#include "sim/commands/console/console.hpp"
#include "sim/front/terminal/line_reader.hpp"
#include "sim/front/terminal/program.hpp"
#include "sim/front/terminal/terminal_front.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

constexpr std::string_view debug_prompt = "(ringsim) ";

// A script's commands are echoed, so that its output reads like a session. It goes on after a bad
// command, but the exit status then says so.
ExitStatus converse(Console& console, const FrontEnd& front) {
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
      write_standard_output(console.execute(*line, front.style()));
      if (input.interactive() && Console::repeats(*line)) repeated = *line;
    } catch (const Error& error) {
      std::fprintf(stderr, "%s%s\n", error.where.empty() ? "error: " : "", error.what());
      if (!input.interactive()) status = exit_input;
    }
    if (input.interactive()) forget_interrupt();
    stop_if_interrupted();
  }
  return status;
}

ExitStatus debug_kernel(const Arguments& arguments, FrontEnd& front) {
  Request request = load_request_with_kernel(arguments, front);
  request.timing_only = true;  // a session has its own limit on the host's memory
  // Each command of the session has a Ctrl-C of its own, so this front end must not outlive it.
  const Plan plan = [&] {
    TerminalFront planning(1);
    return planned(request, planning);
  }();
  check_parameters(request, plan);
  Host host;
  host.poll = [](Int /*instructions*/) { stop_if_interrupted(); };
  Console console(request, plan, host);
  write_standard_output(console.greeting(front.style()));
  return converse(console, front);
}

}  // namespace

Command debug_command() {
  using enum Option::Group;
  return {
      "debug",
      "KERNEL",
      "Step through a run, forwards and backwards",
      "Steps through a run with commands like gdb's: step, next, back, continue, break, watch and "
      "print. It shows words as values or as labels such as A[2,3]. 'help' lists the commands, "
      "which may also come from a pipe. A small machine is the easiest to follow.",
      options_in({machine, problem, limit, include}),
      {"ringsim debug mine.ring --machine ring-4 --block 1",
       "printf 'shift\\nring\\n' | ringsim debug cannon --machine ring-4 --block 1"},
      debug_kernel,
  };
}

}  // namespace ringsim
