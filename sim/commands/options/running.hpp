// Turns requests into plans and runs, and tells the front end how that goes.
#pragma once

#include "sim/commands/options/front_end.hpp"

namespace ringsim {

struct PlannedRun {
  Request request;
  Plan plan;
};

// For a kernel that runs alone, and so must have every parameter of the request.
void check_parameters(const Request& request, const Plan& plan);

// Says which columns of the request's files the problem leaves out.
void note_columns(const Request& request, const Problem& problem, FrontEnd& front);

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
