// Turns arguments into requests, and requests into runs, for every front end.
#pragma once

#include "sim/commands/options/front_end.hpp"
#include "sim/commands/options/options.hpp"
#include "sim/model/machine/machine_file.hpp"

namespace ringsim {

// A built-in machine, or else a file.
std::string machine_text(const std::string& name, const FrontEnd& front);
MachineOverrides overrides_of(const Arguments& arguments);
Machine load_machine(const Arguments& arguments, FrontEnd& front);

// A built-in kernel, or else a file.
Kernel load_kernel(const std::string& name, const FrontEnd& front);
// A built-in problem's name stands for all its kernels, and no name for default_kernels().
std::vector<Kernel> load_kernels(const std::vector<std::string>& names, const FrontEnd& front);

// "x" and "x.csv" for "x=x.csv". Without such a name before an equals sign, no name and the whole.
std::pair<std::string, std::string> name_and_file(const std::string& text);

// All that needs no file. The request refers to the front end, for the kernel's includes.
Request request_of(const Arguments& arguments, const FrontEnd& front);
// Reads the inputs and the expected outputs. If the header of a large input shows that the nodes
// have no room for it under any of the kernels, it is refused before its numbers are read.
void load_arrays(const Arguments& arguments, FrontEnd& front, Request& request,
                 const std::vector<Kernel>& kernels = {});
// Says which columns of those files the problem leaves out.
void note_columns(const Request& request, const Problem& problem, FrontEnd& front);
// All of the above, and the kernel if the command takes exactly one.
Request load_request(const Arguments& arguments, FrontEnd& front,
                     const std::vector<Kernel>& kernels = {});
Request load_request_with_kernel(const Arguments& arguments, FrontEnd& front);

// make_plan and run_plan, with progress and the kernel's warnings. A full run for which the host
// has no memory is refused.
Plan planned(const Request& request, FrontEnd& front);
Outcome executed(const Request& request, const Plan& plan, FrontEnd& front);

// Shows progress while it lives.
class Busy {
 public:
  Busy(FrontEnd& front, const std::string& activity, Int instructions = 0) : front_(front) {
    front.busy(activity, instructions);
  }
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;
  ~Busy() { front_.busy("", 0); }

 private:
  FrontEnd& front_;
};

}  // namespace ringsim
