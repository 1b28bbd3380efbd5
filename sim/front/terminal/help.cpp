#include "sim/front/terminal/help.hpp"

#include "sim/commands/report/table.hpp"

namespace ringsim {

Options options_with_help(const Command& command) {
  Options options = command.options;
  options.push_back({.name = "help", .help = "Show this help"});
  return options;
}

std::string program_help() {
  std::vector<Row> rows;
  for (const Command& command : program_commands()) {
    rows.push_back({"  " + command.name + " " + command.operands, command.summary});
  }
  std::string statuses;
  for (const auto& [status, meaning] : exit_meanings) {
    append(statuses, "; ", fmt::format("{} {}", static_cast<int>(status), meaning));
  }
  return fmt::format(
      "ringsim simulates a SIMD ring machine, cycle by cycle.\n\n"
      "Usage: ringsim COMMAND [OPTIONS]\n\nCommands:\n{}\n"
      "'ringsim COMMAND --help' explains one. In place of a command, --version, --man-page and\n"
      "--bash-completion print what they say.\n\n{}\nExample:\n  ringsim compare\n",
      aligned(rows, "ll"), line_broken("Exit status: " + statuses + "."));
}

std::string command_help(const Command& command) {
  constexpr int indent = 26;
  std::string text = fmt::format("Usage: ringsim {}{}{} [OPTIONS]\n\n{}\nOptions:\n", command.name,
                                 command.operands.empty() ? "" : " ", command.operands,
                                 line_broken(command.description));
  for (const Option& option : options_with_help(command)) {
    const std::string form = fmt::format("  --{} {} ", option.name, option.value);
    text += line_broken(fmt::format("{:<{}}{}", form, indent, option.full_help()), indent);
  }
  text += "\nExamples:\n";
  for (const std::string& example : command.examples) text += "  " + example + "\n";
  return text;
}

}  // namespace ringsim
