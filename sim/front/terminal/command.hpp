// A command of the program: its options, its help, and what it does.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "isa/base/error.hpp"

namespace ringsim {

enum ExitStatus : std::uint8_t {
  exit_success = 0,
  exit_wrong = 1,  // a wrong result or a missed budget
  exit_input = 2,
  exit_fault = 3,
  exit_interrupted = 130,
};

struct Option {
  std::string name;
  std::string value;  // what the help calls the value; empty for a flag
  std::string help;
  bool repeats = false;
};
using Options = std::vector<Option>;

inline Options operator+(Options left, const Options& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

// What the user typed after the command's name.
struct Arguments {
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>, std::less<>> options;

  [[nodiscard]] bool has(std::string_view name) const { return options.contains(name); }
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::optional<Int> integer(std::string_view name, Int least, Int most) const;
  // The position of the option's value among the words.
  [[nodiscard]] std::optional<int> choice(std::string_view name,
                                          std::span<const std::string_view> words) const;
};

struct Command {
  std::string name;
  std::string operands;  // "", "KERNEL" for exactly one, or "[KERNEL...]" for any number
  std::string summary;
  std::string description;
  Options options;
  std::vector<std::string> examples;
  ExitStatus (*run)(const Arguments& arguments) = nullptr;
};

// In the order of the help.
std::vector<Command> commands();

Command run_command();
Command compare_command();
Command sweep_command();
Command costs_command();
Command bases_command();
Command asm_command();
Command debug_command();
Command reproduce_command();
Command list_command();
Command show_command();

// Every command also takes --help, and then needs no operand.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace ringsim
