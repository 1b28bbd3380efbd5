#include "sim/task/run/run.hpp"

#include <algorithm>

#include "sim/model/exec/fast/executor.hpp"
#include "sim/model/timing/timing.hpp"
#include "sim/task/problem/operands.hpp"

namespace ringsim {
namespace {

// `total` is what the timing model counted. It is all zeros if the timing ended in a fault.
Result execute(const Request& request, const Plan& plan, const Counts& total, const Host& host) {
  Executor executor(plan.program);
  if (!plan.layout) {
    executor.run(host);
    return {};
  }
  const Inputs inputs = make_inputs(plan.problem, request.inputs, request.seed, host);
  const auto write = [&](Int address, std::span<const float> words) {
    executor.write(address, words);
  };
  const auto read = [&](Int address, std::span<float> words) { executor.read(address, words); };
  place_inputs(inputs, plan, write, host);
  executor.run(host);
  const double work = static_cast<double>(std::max(total.elements, total.memory_busy)) *
                      static_cast<double>(plan.program.nodes);
  return checked_result(inputs, plan, read, {request.check, work, request.expected}, host);
}

}  // namespace

void place_inputs(const Inputs& inputs, const Plan& plan, const WriteWords& write,
                  const Host& host) {
  for (const Placement& placement : plan.layout.value().placements) {
    if (placement.variable < 0) {
      place_constants(plan.problem, placement, write, host);
    } else if (const auto& input = inputs[placement.variable]) {
      Transfer(plan.problem, placement, host).place(*input, write);
    }
  }
}

Result checked_result(const Inputs& inputs, const Plan& plan, const ReadWords& read,
                      const CheckSettings& settings, const Host& host) {
  const Problem& problem = plan.problem;
  const auto collected = [&](int variable) {
    return Transfer(problem, plan.layout->of(variable), host).collect(read);
  };
  Result result;
  for (const int output : problem.variables(Variable::Role::output)) {
    result.outputs[output] = collected(output);
  }
  if (settings.mode == CheckMode::none) return result;
  result.check = check_outputs(problem, *plan.layout, inputs, result.outputs, settings, host);
  for (const int input : problem.variables(Variable::Role::input)) {
    if (!problem.restore) break;
    const Check back = check_restored(problem.variable(input), *inputs[input], collected(input));
    if (!back.passed) (result.check ? *result.check : result.check.emplace()).add(back);
  }
  return result;
}

Int host_bytes(const Plan& plan) {
  double bytes = executor_bytes(plan.program);
  for (int i = 0; plan.layout && i < std::ssize(plan.problem.formulas->variables); ++i) {
    const Variable& array = plan.problem.variable(i);
    // The check keeps only a few rows of such a helper at a time.
    if (array.role == Variable::Role::helper && rows_at_once(*plan.problem.formulas)) continue;
    if (array.entries() > most_matrix_entries) {
      throw input_error(
          "{} would have {} entries, and a full run takes at most {}; "
          "--timing-only has no such limit",
          array.name, array.entries(), most_matrix_entries);
    }
    bytes += check_bytes(plan.problem, i);
    if (array.role == Variable::Role::helper) continue;
    const auto blocks = static_cast<double>(plan.layout->of(i).blocks_a_node());
    bytes += sizeof(float) * static_cast<double>(array.entries() * array.parts);
    // The list of where the blocks lie is there for one array at a time.
    if (i == 0) bytes += sizeof(std::int32_t) * blocks * static_cast<double>(plan.program.nodes);
  }
  return static_cast<Int>(std::min(bytes, 4e18));
}

Outcome run_plan(const Request& request, const Plan& plan, const Host& host,
                 const std::function<void(const Counts&)>& timed) {
  Timing timing;
  try {
    timing = time_program(plan.program, request.machine, request.max_cycles, [&] { host.poll(0); });
  } catch (const ControllerFault&) {
    if (!request.timing_only) execute(request, plan, {}, host);  // which throws the first fault
    throw;
  }
  Outcome outcome{make_report(request, plan, timing), {}};
  if (request.timing_only) return outcome;
  timed(timing.total);
  Result result = execute(request, plan, timing.total, host);
  outcome.report.check = std::move(result.check);
  outcome.outputs = std::move(result.outputs);
  return outcome;
}

}  // namespace ringsim
