#include "sim/task/run/report.hpp"

#include <algorithm>

namespace ringsim {
namespace {

double ratio(double part, double whole) { return whole > 0 ? part / whole : 0; }

// `useful` is in cycles of a node at its peak.
Efficiency efficiency_of(double useful, const Counts& total) {
  const auto busy = static_cast<double>(std::max(total.pipeline_busy, total.memory_busy));
  const auto cycles = static_cast<double>(total.cycles);
  useful = std::min(useful, busy);  // which the rounding of a decimal rate could pass
  return {ratio(useful, cycles), ratio(useful, busy), useful > 0 ? busy / cycles : 0};
}

// A node's even share of an input, in words. It is the same under every layout, except that a
// problem with blocks counts their padding, which travels with them. A frame never counts.
double even_share(const Plan& plan, int input, Int nodes) {
  const Problem& problem = plan.problem;
  const Placement& placement = plan.layout->of(input);
  double words = placement.parts;
  for (const Int extent : problem.variable(input).extents) {
    Int padded = extent;
    for (std::size_t i = 0; problem.has_blocks && i < problem.size.named.size(); ++i) {
      if (problem.size.named[i].second != extent) continue;
      padded = std::max(padded, plan.layout->padded.named[i].second);
    }
    words *= static_cast<double>(padded);
  }
  // Two sizes may be equal and padded differently, so the loop may have taken too much.
  return std::min(words / static_cast<double>(nodes), static_cast<double>(placement.array.words));
}

}  // namespace

Report make_report(const Request& request, const Plan& plan, const Timing& timing) {
  const Machine& machine = request.machine;
  Report report;
  report.kernel = request.kernel.name;
  report.machine = machine;
  report.problem = plan.problem;
  report.layout = plan.layout;
  report.block_tuned = plan.block_tuned;
  if (request.tune) report.tuned = plan.choices;
  report.parameters = parameters_of(plan);
  report.notes = plan.program.notes;
  report.timing_only = request.timing_only;
  report.check_mode = request.check;
  report.total = timing.total;
  for (std::size_t i = 0; i < timing.phases.size(); ++i) {
    if (timing.phases[i].instructions == 0) continue;
    report.phases.push_back({plan.program.phases[i], timing.phases[i]});
  }
  const std::vector<int> inputs = plan.problem.variables(Variable::Role::input);
  if (plan.layout && request.inputs.empty()) report.seed = request.seed;
  for (const int input : inputs) {
    for (const UserArray& given : request.inputs) {
      if (plan.problem.variable_for(given.array, Variable::Role::input) != input) continue;
      report.files.push_back(given.file);
    }
  }
  if (!inputs.empty()) {
    const double share = even_share(plan, inputs[0], machine.nodes);
    report.matrices_moved = ratio(static_cast<double>(timing.total.shifts.words), share);
    report.matrix_steps = ratio(timing.total.shifts.word_steps(), share);
  }

  // A wrong kernel may do less arithmetic than its problem needs; it gets no credit for the rest.
  report.flops = plan.problem.flops;
  const double possible =
      2 * static_cast<double>(machine.nodes) * static_cast<double>(timing.total.elements);
  const double useful = std::min(static_cast<double>(report.flops), possible);
  report.seconds = static_cast<double>(timing.total.cycles) / (machine.clock_mhz * 1e6);
  const double pace = machine.node.madd_cycles.value();
  report.peak_gflops = 2 * static_cast<double>(machine.nodes) * machine.clock_mhz / 1e3 / pace;
  report.gflops = std::min(ratio(useful / 1e9, report.seconds), report.peak_gflops);
  report.efficiency =
      efficiency_of(useful / static_cast<double>(2 * machine.nodes) * pace, timing.total);
  // A kernel that leaves out the padding has no cycles to spare for it.
  if (plan.layout && plan.layout->padded_flops > 0 && possible > 0) {
    const double padded = std::min(plan.layout->padded_flops, possible);
    report.padding = std::max(0.0, 1 - (useful / padded));
  }
  report.memory_words = plan.program.memory_words;
  report.budgets = spent(request.budgets, report.total, report.memory_words);
  return report;
}

bool succeeded(const Report& report) {
  return (!report.check || report.check->passed) && all_met(report.budgets);
}

}  // namespace ringsim
