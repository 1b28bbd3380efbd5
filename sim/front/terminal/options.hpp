// The options that several commands share, and the requests that they make up.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/front/terminal/command.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/request.hpp"

namespace ringsim {

Options machine_options();  // --machine, --nodes, --set
Options problem_options();  // what a kernel is assembled for
Options running_options();  // --timing-only, --threads, --max-cycles
Options format_option();
Options budget_option();
Options include_option();  // --no-include

enum class Format : std::uint8_t { text, json, csv };
Format format_of(const Arguments& arguments);
int threads_of(const Arguments& arguments);

// A built-in machine, or else a file.
std::string machine_text(const std::string& name);
MachineOverrides overrides_of(const Arguments& arguments);
// Notes go to standard error.
Machine load_machine(const Arguments& arguments);

// A built-in kernel, or else a file.
Kernel load_kernel(const std::string& name);
// A problem's name stands for all its kernels, and no name for the usual three.
std::vector<Kernel> load_kernels(const std::vector<std::string>& names);
// Leaves out, with a note, those that `names` only implies and that cannot take the request.
std::vector<Kernel> suited_kernels(const std::vector<Kernel>& kernels,
                                   const std::vector<std::string>& names, const Request& request);

// The matrix that --a or --b names, if it is given.
UserMatrix load_operand(const Arguments& arguments, std::string_view option);

// Everything but the kernel, the machine and the operands. Reads no file.
Request request_of(const Arguments& arguments);
// Everything but the kernel. Reads the machine and the operands.
Request load_request(const Arguments& arguments);

}  // namespace ringsim
