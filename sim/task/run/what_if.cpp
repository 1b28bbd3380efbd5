#include "sim/task/run/what_if.hpp"

#include <algorithm>
#include <tuple>

#include "isa/base/strings.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/model/timing/timing.hpp"
#include "sim/task/run/setting.hpp"

namespace ringsim {
namespace {

// A kernel that can put its shifts in the background offers that as --param overlap=yes.
constexpr const char* overlap_parameter = "overlap";

struct Improvement {
  std::string change;
  std::string setting;      // PATH=VALUE, or empty for the machine as it is
  bool overlapped = false;  // with --param overlap=yes
};

bool could_overlap(const Request& request, const Plan& plan) {
  const auto words = plan.program.option_words.find(overlap_parameter);
  return words != plan.program.option_words.end() && words->second.front() != "yes" &&
         contains(words->second, "yes") && !request.parameters.contains(overlap_parameter);
}

// A figure that is at its best already has no trial.
std::vector<Improvement> improvements_of(const Request& request, const Plan& plan) {
  const Node& node = request.machine.node;
  const Interconnect& links = request.machine.interconnect;
  std::vector<Improvement> all;
  const auto add = [&](bool possible, std::string change, const char* path, const auto& value) {
    if (possible) all.push_back({std::move(change), fmt::format("{}={}", path, value)});
  };
  const auto double_speed = [&](const char* what, const char* path, Rate rate) {
    const Int half = rate.in_billionths() / 2;
    if (half == 0) return;
    const double value = static_cast<double>(half) / Rate::billion;
    const std::string factor = fmt::format("{:.2g}", rate.value() / value);
    add(true, fmt::format("{} {} as fast", what, factor == "2" ? "twice" : factor + " times"), path,
        value);
  };
  // Cycles are whole, so the half is rounded down.
  const auto halve = [&](const char* what, const char* path, Int cycles, Int least) {
    add(cycles > least, fmt::format("{} {}, not {}", what, cycles / 2, cycles), path, cycles / 2);
  };
  double_speed("arithmetic", "node.madd_cycles", node.madd_cycles);
  halve("latency", "node.madd_latency", node.madd_latency, 1);
  double_speed("memory", "node.memory_cycles_per_word", node.memory_cycles_per_word);
  halve("memory start-up", "node.memory_startup", node.memory_startup, 0);
  add(!node.overlap, "loads beside arithmetic", "node.overlap", true);
  add(true, "twice the registers", "node.registers", 2 * node.registers);
  double_speed("links", "interconnect.cycles_per_word", links.cycles_per_word);
  halve("link start-up", "interconnect.startup", links.startup, 0);
  const std::string background = "links in the background";
  const std::string setting = links.overlap ? "" : "interconnect.overlap=true";
  const auto given = request.parameters.find(overlap_parameter);
  const bool kept_idle = given != request.parameters.end() && given->second == "no";
  const auto starts = [](const Statement& at) { return at.instruction.started; };
  const std::vector<Statement>& statements = plan.program.statements;
  const bool usable =
      could_overlap(request, plan) || std::any_of(statements.begin(), statements.end(), starts);
  if (!links.overlap) {
    all.push_back({kept_idle ? "background links, kept idle by overlap=no"
                   : usable  ? background
                             : "background links, which the kernel does not use",
                   setting});
  }
  if (could_overlap(request, plan)) all.push_back({background, setting, true});
  return all;
}

WhatIf tried(const Improvement& improvement, const Request& original, const Problem& problem,
             const Host& host) {
  Request request = original;
  WhatIf trial{improvement.change, {}, {}};
  MachineOverrides overrides;
  if (!improvement.setting.empty()) {
    overrides.settings = {improvement.setting};
    trial.options = {"--set", improvement.setting};
  }
  if (improvement.overlapped) {
    request.parameters[overlap_parameter] = "yes";
    trial.options.insert(trial.options.end(),
                         {"--param", fmt::format("{}=yes", overlap_parameter)});
  }
  try {
    request.machine = changed_machine(request.machine, overrides);
    // The default size may follow the registers, and a trial must do the same work as the run.
    if (request.size.empty() && request.inputs.empty() && !problem.size.named.empty() &&
        improvement.setting.starts_with("node.registers")) {
      request.size = size_of(problem);
      trial.options.insert(trial.options.end(), {"--size", size_text(request.size)});
    }
    const Plan plan = make_plan(request, host);
    check_parameters(request, parameter_names(plan));
    const auto poll = [&] { host.poll(0); };
    trial.cycles =
        time_program(plan.program, request.machine, request.max_cycles, poll).total.cycles;
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped) throw;
  }
  return trial;
}

}  // namespace

std::vector<WhatIf> what_if(const Request& request, const Plan& plan, const Host& host) {
  const auto faster = [](const WhatIf& a, const WhatIf& b) {
    return std::tuple(!a.cycles, a.cycles, a.change) < std::tuple(!b.cycles, b.cycles, b.change);
  };
  std::vector<WhatIf> trials;
  for (const Improvement& improvement : improvements_of(request, plan)) {
    WhatIf trial = tried(improvement, request, plan.problem, host);
    // Of two ways to make one change, the better stays.
    if (trials.empty() || trials.back().change != trial.change) {
      trials.push_back(std::move(trial));
    } else if (faster(trial, trials.back())) {
      trials.back() = std::move(trial);
    }
  }
  std::sort(trials.begin(), trials.end(), faster);
  return trials;
}

}  // namespace ringsim
