// What a kernel has declared so far, and what passes between it and a kernel that it calls.
//
// The called kernel gets the caller's type, block, mapping and sizes, unless the call says
// otherwise. Its parameters are the user's: K, or NAME.K for this kernel alone. Its choices go up
// to the tuner as NAME.K.
#pragma once

#include "sim/task/problem/reader.hpp"
#include "sim/task/run/request.hpp"

namespace ringsim {

struct KernelSetup {
  explicit KernelSetup(Request request) : request(std::move(request)) {}

  Request request;
  std::optional<ProblemReader> reader;
  Problem problem;
  std::vector<std::string> problem_files;  // its own, and those that it takes layouts from
  std::optional<Layout> layout;

  // Of the kernel that the user runs.
  std::function<void(const Choice& choice, const Problem& problem)> choose;

  // Of one that is called.
  KernelSetup* caller = nullptr;
  KernelCall call;

  // Of the kernels that it has called, as far as the user can set them.
  struct Parameter {
    std::string name;
    std::string full_name;
    Constant value;
  };
  std::vector<Parameter> called_parameters;
  std::map<std::string, std::vector<std::string>> called_options;
};

KernelCall without_parameters(KernelCall call);
std::shared_ptr<KernelSetup> setup_for_call(KernelSetup& caller, const KernelCall& call);
// `read` reads the called kernel's problem with the settings as they are.
void inherit_settings(KernelSetup& callee, const std::function<const Problem&()>& read);
// Refuses a layout other than the one in which the caller's arrays are known to lie.
void require_callers_layout(const KernelSetup& callee);
// Refuses a setting of the call that the kernel lacks, and tells the caller of its parameters.
void return_to_caller(KernelSetup& callee, Settable declared);
void add_called_parameters(const KernelSetup& caller, Settable& declared);

// The name under which the tuner knows a kernel's choice.
std::string choice_name(const KernelSetup& setup, std::string name);
// Offers the choice to the tuner, unless it could move the caller's arrays.
void pass_on_choice(const KernelSetup& setup, Choice choice);

// For arrays of the wrong shape: "size 8x8x8, real, block 2", and what may be to blame.
std::string settings_text(const KernelSetup& callee);

}  // namespace ringsim
