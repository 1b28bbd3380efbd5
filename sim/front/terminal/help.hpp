// The help, the man page and the bash completion. All are made from the table of commands.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "sim/front/terminal/program.hpp"

namespace ringsim {

constexpr std::array<std::pair<ExitStatus, std::string_view>, 5> exit_meanings{{
    {exit_success, "success"},
    {exit_wrong, "a wrong, doubtful or unproven result, or a missed budget"},
    {exit_input, "bad usage or input"},
    {exit_fault, "a fault of the running program, or a limit reached"},
    {exit_interrupted, "interrupted"},
}};

// The command's own options, and --help.
Options options_with_help(const Command& command);

std::string program_help();
std::string command_help(const Command& command);
std::string man_page();
std::string bash_completion();

}  // namespace ringsim
