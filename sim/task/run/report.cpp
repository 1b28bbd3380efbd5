#include "sim/task/run/report.hpp"

#include <algorithm>

namespace ringsim {
namespace {

double ratio(double part, double whole) { return whole > 0 ? part / whole : 0; }

Efficiency efficiency_of(Int flops, Int nodes, const Counts& total) {
  const auto busy = static_cast<double>(std::max(total.pipeline_busy, total.memory_busy));
  const auto cycles = static_cast<double>(total.cycles);
  // A wrong kernel may do less arithmetic than its problem needs; it gets no credit for the rest.
  const double useful = std::min(static_cast<double>(flops) / static_cast<double>(2 * nodes),
                                 static_cast<double>(total.pipeline_busy));
  return {ratio(useful, cycles), ratio(useful, busy), useful > 0 ? busy / cycles : 0};
}

}  // namespace

Report make_report(const Request& request, const Plan& plan, const Timing& timing) {
  const Machine& machine = request.machine;
  Report report;
  report.kernel = request.kernel.name;
  report.machine = machine;
  report.problem = plan.problem;
  report.parameters = plan.program.parameters;
  report.total = timing.total;
  for (std::size_t i = 0; i < timing.phases.size(); ++i) {
    if (timing.phases[i].instructions == 0) continue;
    report.phases.push_back({plan.program.phases[i], timing.phases[i]});
  }
  if (plan.layout) {
    report.layout = plan.layout->name;
    report.padded = plan.layout->padded;
    if (!request.a.matrix) report.seed = request.seed;
    report.a_file = request.a.file;
    report.b_file = request.b.file;
    report.flops = useful_flops(plan.problem);
    report.matrices_moved = ratio(static_cast<double>(timing.total.shifts.words),
                                  static_cast<double>(plan.layout->a.array.words));
  }
  report.seconds = static_cast<double>(timing.total.cycles) / (machine.clock_mhz * 1e6);
  report.gflops = ratio(static_cast<double>(report.flops) / 1e9, report.seconds);
  report.peak_gflops = 2 * static_cast<double>(machine.nodes) * machine.clock_mhz / 1e3;
  report.efficiency = efficiency_of(report.flops, machine.nodes, timing.total);
  report.memory_words = plan.program.memory_words;
  report.budgets = spent(request.budgets, report.total, report.memory_words);
  return report;
}

bool succeeded(const Report& report) {
  return (!report.check || report.check->passed) && all_met(report.budgets);
}

}  // namespace ringsim
