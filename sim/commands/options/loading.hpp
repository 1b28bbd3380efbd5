// Turns arguments into requests, for every front end.
#pragma once

#include "sim/commands/options/front_end.hpp"
#include "sim/commands/options/options.hpp"
#include "sim/model/machine/machine_file.hpp"

namespace ringsim {

// A built-in machine, or else a file.
std::string machine_text(const std::string& name, const FrontEnd& front);
MachineOverrides overrides_of(const Arguments& arguments);
Machine load_machine(const Arguments& arguments, FrontEnd& front);

// The built-in kernels' names, both full and short.
std::vector<std::string> kernel_spellings();
// A built-in problem's name stands for all its kernels, and no name for default_kernels().
std::vector<Kernel> load_kernels(const std::vector<std::string>& names, const FrontEnd& front);

// "x" and "x.csv" for "x=x.csv". Without such a name before an equals sign, no name and the whole.
std::pair<std::string, std::string> name_and_file(const std::string& text);

// All that needs no file. The request refers to the front end, for the kernel's includes.
Request request_of(const Arguments& arguments, const FrontEnd& front);
// Throws the first error if all `count` attempts fail. One that only says that a kernel does not
// suit gives way to a later one, and an error at a line of a kernel is left to the run itself.
void require_any(Int count, const std::function<void(Int)>& attempt);
// Reads the inputs and the expected outputs. Before the numbers of a large input are read,
// `check_room` may refuse it. The request then has the shapes of all inputs.
void load_arrays(const Arguments& arguments, FrontEnd& front, Request& request,
                 const std::function<void()>& check_room);
// All of the above. Large inputs must fit the nodes under one of the kernels.
Request load_request(const Arguments& arguments, FrontEnd& front,
                     const std::vector<Kernel>& kernels);
// For a command that takes exactly one kernel.
Request load_request_with_kernel(const Arguments& arguments, FrontEnd& front);

}  // namespace ringsim
