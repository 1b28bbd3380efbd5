#include "sim/task/run/plan.hpp"

#include "isa/base/strings.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/problem/transfer.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/fitting.hpp"
#include "sim/task/run/own_lines.hpp"
#include "sim/task/run/tuning.hpp"

namespace ringsim {
namespace {

// More nodes need not help: each may hold a whole vector, or the size may grow with them.
std::optional<Int> fitting_nodes(const Request& request, const Host& host) {
  constexpr Int most_work = 2'000'000;
  for (const Int factor : {2, 4, 16}) {
    try {
      Request trial = request;
      trial.machine = changed_machine(request.machine, {factor * request.machine.nodes, {}});
      AssemblyCache cache;
      PlanAssembler assembler(trial.machine, cache, host);
      assembler.limit_work(most_work, "");
      if (can_fit(assembler, trial)) return trial.machine.nodes;
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
      break;
    }
  }
  return std::nullopt;
}

// Suggests a size, more nodes and more memory. But where not even size 1 fits, more nodes would
// only add padding.
[[noreturn]] void refuse_memory(PlanAssembler& assembler, Request request, const Plan& plan) {
  std::string size;
  std::string ways = "use ";
  if (plan.layout && !plan.problem.size.named.empty()) {
    size = " for " + plan.problem.size.text();
    request.parts = plan.problem.parts;
    request.tune = false;
    const auto fitting = largest_fitting_size(assembler, request, plan.problem.size.largest());
    if (!fitting) ways = "try a smaller --size, or use ";
    if (fitting > 0) ways = fmt::format("--size {} would fit, or use ", *fitting);
    if (const auto nodes = fitting == 0 ? std::nullopt : fitting_nodes(request, assembler.host())) {
      ways += fmt::format("--nodes {}, or ", *nodes);
    }
  }
  throw input_error(
      "{0} needs {1} words of memory on each node{2}, and a node of {3} has {4}; {5}--set "
      "node.memory_words={1}",
      short_name(request.kernel.name), plan.program.memory_words, size, request.machine.name,
      request.machine.node.memory_words, ways);
}

void warn_of_idle_options(const Request& request, Plan& plan) {
  std::vector<std::string>& warnings = plan.program.warnings;
  if (plan.layout && request.mapping != Settings().mapping && !plan.problem.heeds_mapping()) {
    warnings.push_back(fmt::format("warning: {} has no mappings, so --mapping {} moves no data",
                                   plan.problem.name, to_text(request.mapping)));
  }
  for (const auto& [name, value] : request.parameters) {
    if (!plan.own.set_by_calls.contains(name) || contains(parameter_names(plan), name)) continue;
    warnings.push_back(fmt::format(
        "warning: a 'call' in {0} sets {1} itself; for --param {1} to count, take 'with {1}' out",
        short_name(request.kernel.name), name));
  }
}

}  // namespace

Plan make_plan(const Request& request, const Host& host, const TuningProgress& progress) {
  AssemblyCache cache;
  Plan plan;
  try {
    plan = tuned_plan(request, cache, host, progress);
  } catch (const Error& error) {
    if (error.topic != Error::Topic::unsuited) throw;
    throw input_error("{} {}", short_name(request.kernel.name), error.what()).about(error.topic);
  }
  PlanAssembler assembler(request.machine, cache, host);
  if (plan.program.memory_words > request.machine.node.memory_words) {
    refuse_memory(assembler, request, plan);
  }
  warn_of_lines_left_out(assembler, request, plan);
  warn_of_idle_options(request, plan);
  const bool describes_problem = !request.inputs.empty() || !request.expected.empty() ||
                                 !request.size.empty() || request.parts || request.block ||
                                 request.restore || request.mapping != Request().mapping ||
                                 request.transpose != Transpose::none;
  if (!plan.layout && describes_problem) {
    throw option_error("{} declares no problem, so it takes no operands and no options for them",
                       request.kernel.name);
  }
  if (plan.layout) {
    require_comparable(plan.problem, request.expected);
    for (const Placement& placement : plan.layout->placements) {
      if (placement.variable >= 0) Transfer::check_quickly(plan.problem, placement, host);
    }
  }
  return plan;
}

void require_room(const Request& request, const Host& host) {
  AssemblyCache cache;
  PlanAssembler assembler(request.machine, cache, host);
  if (!can_fit(assembler, request)) make_plan(request, host);
}

NamedConstants parameters_of(const Plan& plan) {
  return merged(plan.program.parameters, plan.problem.parameters);
}

std::vector<std::string> parameter_names(const Plan& plan) {
  std::vector<std::string> names;
  for (const auto& parameter : parameters_of(plan)) names.push_back(parameter.first);
  return names;
}

void check_parameters(const Request& request, const std::vector<std::string>& declared,
                      std::vector<std::string> options) {
  std::erase_if(options,
                [&](const std::string& name) { return request.parameters.contains(name); });
  std::string known = declared.empty() ? "none" : listed(declared, "and");
  if (!options.empty()) {
    known = (declared.empty() ? "only " : known + ", and also ") + listed(options, "and");
  }
  for (const auto& [name, value] : request.parameters) {
    if (contains(declared, name)) continue;
    throw option_error(
        "--param {}={}: this run has no parameter '{}'; {}it has {}", name, value, name,
        request.parameters.size() > 1 ? "with the others as they are given, " : "", known);
  }
}

}  // namespace ringsim
