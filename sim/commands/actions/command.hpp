// This folder has the commands, such as run, compare and sweep, each in a file of its own. A
// Command is its name, its help, its options and a function. The function reads and prints only
// through a FrontEnd, so the terminal, the library and Python all run the same one.
#pragma once

#include "sim/commands/options/loading.hpp"
#include "sim/commands/options/running.hpp"

namespace ringsim {

enum ExitStatus : std::uint8_t {
  exit_success = 0,
  exit_wrong = 1,  // a result that is wrong, doubtful or not proven, or a missed budget
  exit_input = 2,
  exit_fault = 3,
  exit_interrupted = 130,
};

struct Command {
  std::string name;
  std::string operands;  // "", "KERNEL" for exactly one, or with "..." for several
  std::string summary;
  std::string description;
  Options options;
  std::vector<std::string> examples;
  // Prints the report, in the format that the arguments ask for, through the front end.
  ExitStatus (*run)(const Arguments& arguments, FrontEnd& front) = nullptr;
};

// In the order of the help.
std::vector<Command> commands();
// Refuses an unknown name.
const Command& command_named(const std::string& name, const std::vector<Command>& known);

// Refuses an option that the command lacks or that is given twice, and a wrong number of operands.
void check_arguments(const Command& command, const Arguments& arguments);
[[noreturn]] void refuse_option(const Command& command, const std::string& typed);

ExitStatus status_of(const Error& error);

Command run_command();
Command compare_command();
Command sweep_command();
Command grade_command();
Command costs_command();
Command fit_command();
Command bases_command();
Command asm_command();
Command reproduce_command();
Command list_command();
Command show_command();

}  // namespace ringsim
