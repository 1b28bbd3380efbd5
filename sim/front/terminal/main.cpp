#include <cstdio>
#include <new>

#include "sim/front/terminal/help.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

ExitStatus printed(std::string_view text) {
  write_standard_output(text);
  return exit_success;
}

ExitStatus dispatch(std::vector<std::string> words) {
  if (words.empty()) {
    std::fputs(program_help().c_str(), stderr);
    return exit_input;
  }
  if (words[0] == "--version") return printed("ringsim " RINGSIM_VERSION "\n");
  if (words[0] == "--man-page") return printed(man_page());
  if (words[0] == "--bash-completion") return printed(bash_completion());
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    if (words.size() == 1) return printed(program_help());
    words = {words[1], "--help"};
  }
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    names.push_back(command.name);
    if (command.name != words[0]) continue;
    const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    return arguments.has("help") ? printed(command_help(command)) : command.run(arguments);
  }
  const std::string hint = did_you_mean(words[0], names);
  throw input_error("unknown command '{}'{}", words[0],
                    hint.empty() ? "; it must be " + listed(names) : hint);
}

ExitStatus reported(const Error& error) {
  const bool stopped = error.kind == Error::Kind::stopped;
  const char* prefix = stopped ? "ringsim: " : "ringsim: error: ";
  std::fprintf(stderr, "%s%s\n", error.where.empty() ? prefix : "", error.what());
  if (stopped) return exit_interrupted;
  return error.kind == Error::Kind::input ? exit_input : exit_fault;
}

}  // namespace
}  // namespace ringsim

int main(int argc, char** argv) {
  try {
    return ringsim::dispatch({argv + 1, argv + argc});
  } catch (const ringsim::Error& error) {
    return ringsim::reported(error);
  } catch (const std::bad_alloc&) {
    std::fputs("ringsim: error: the host is out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ringsim: internal error: %s\n", error.what());
  }
  return ringsim::exit_fault;
}
