#include "sim/commands/actions/output.hpp"

#include "sim/model/timing/coarse_clock.hpp"

namespace ringsim {

ExitStatus status_of(const Report& report, FrontEnd& front) {
  for (const Budget& budget : report.budgets) {
    if (budget.met()) continue;
    front.remark(fmt::format("{} misses its budget for {}: {} against {}", report.kernel,
                             budget.name, budget.used, budget.limit));
  }
  if (report.check && !report.check->passed) {
    front.remark(fmt::format("{} gives a {} result: {}", report.kernel,
                             report.check->doubtful ? "doubtful" : "wrong", report.check->message));
  }
  return succeeded(report) ? exit_success : exit_wrong;
}

void note_doubts(const Report& report, FrontEnd& front) {
  if (report.check && report.check->passed && !report.check->blind.empty()) {
    front.note_once(
        fmt::format("the check of {} is blind: {}", report.kernel, report.check->blind));
  }
  if (const auto note = coarse_clock(report.machine, report.total)) front.note_once(*note, "clock");
}

}  // namespace ringsim
