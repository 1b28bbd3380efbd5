#include "sim/front/terminal/output.hpp"

#include <cstdio>

#include "sim/commands/report/csv.hpp"
#include "sim/commands/report/json.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/front/terminal/terminal.hpp"
#include "sim/io/files.hpp"

namespace ringsim {

void print_report(const Report& report, Format format) {
  switch (format) {
    case Format::text: return write_standard_output(run_text(report, use_colour()));
    case Format::json: return write_standard_output(run_json(report));
    case Format::csv: return write_standard_output(reports_csv({&report, 1}));
  }
}

void print_comparison(std::span<const Report> reports, Format format) {
  switch (format) {
    case Format::text: return write_standard_output(comparison_text(reports, use_colour()));
    case Format::json: return write_standard_output(comparison_json(reports));
    case Format::csv: return write_standard_output(reports_csv(reports));
  }
}

ExitStatus status_of(std::span<const Report> reports) {
  ExitStatus status = exit_success;
  for (const Report& report : reports) {
    if (!succeeded(report)) status = exit_wrong;
    for (const Budget& budget : report.budgets) {
      if (budget.met()) continue;
      const std::string line = fmt::format("ringsim: {} misses its budget for {}: {} against {}\n",
                                           report.kernel, budget.name, budget.used, budget.limit);
      std::fputs(line.c_str(), stderr);
    }
    if (!report.check || report.check->passed) continue;
    std::fprintf(stderr, "ringsim: %s gives a wrong result: %s\n", report.kernel.c_str(),
                 report.check->message.c_str());
  }
  return status;
}

}  // namespace ringsim
