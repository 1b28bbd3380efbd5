#include <algorithm>
#include <set>

#include "sim/commands/actions/output.hpp"
#include "sim/commands/report/text.hpp"
#include "sim/commands/sweep/chart.hpp"
#include "sim/commands/sweep/parameters.hpp"
#include "sim/commands/sweep/rows.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {
namespace {

// If no kernel can run, the command fails with the first kernel's reason.
void require_a_row(const std::vector<SweepRow>& rows) {
  if (std::any_of(rows.begin(), rows.end(), [](const SweepRow& row) { return !row.error; })) return;
  const Error& error = rows.front().error.value();
  if (error.topic != Error::Topic::parameter || !error.where.empty()) throw Error(error);
  throw input_error("{}: {}", rows.front().kernel, error.what()).about(error.topic);
}

// A kernel that could not be planned may be the one that has the parameter.
void check_comparison_parameters(const Request& request, const std::vector<Plan>& plans,
                                 const std::vector<Kernel>& unplanned) {
  const DeclaredParameters declared = declared_parameters(unplanned, request);
  std::vector<std::string> names(declared.names.begin(), declared.names.end());
  std::set<std::string> options;
  for (const Plan& plan : plans) {
    options.insert(plan.program.options.begin(), plan.program.options.end());
    for (const std::string& name : parameter_names(plan)) add_once(names, name);
  }
  if (declared.complete) check_parameters(request, names, {options.begin(), options.end()});
}

std::string rows_text(const std::vector<SweepRow>& rows, Format format, Style style) {
  if (format == Format::csv) return comparison_csv(rows);
  if (format == Format::text) return comparison_text({rows.begin(), rows.end()}, style.colour);
  std::string text = sweep_json_start();
  for (const SweepRow& row : rows) text += sweep_json_row({}, row, &row == rows.data());
  return text + sweep_json_end(false);
}

ExitStatus compare_kernels(const Arguments& arguments, FrontEnd& front) {
  const Format format = format_of(arguments);
  const std::vector<std::string>& names = arguments.operands;
  const std::vector<Kernel> kernels = load_kernels(names, front);
  Request request = load_request(arguments, front, kernels);
  const auto path = arguments.text("plot");
  const auto plot = path ? front.create(*path, FrontEnd::Content::plot) : nullptr;

  // All are planned first, so that bad input is refused before any long run.
  std::vector<SweepRow> rows;
  std::vector<Plan> plans;
  std::vector<Kernel> chosen, unplanned;
  for (const Kernel& kernel : kernels) {
    request.kernel = kernel;
    SweepRow row;
    row.kernel = kernel.name;
    row.machine = request.machine;
    Plan plan;
    attempt(row, [&] { plan = planned(request, front); });
    const bool named = contains(names, kernel.name) || contains(names, short_name(kernel.name));
    const bool is_last_left = rows.empty() && &kernel == &kernels.back();
    if (row.error && row.error->topic == Error::Topic::unsuited && !named && !is_last_left) {
      front.note(fmt::format("left out: {}", row.error->what()));
      continue;
    }
    if (row.error) unplanned.push_back(kernel);
    chosen.push_back(kernel);
    plans.push_back(std::move(plan));
    rows.push_back(std::move(row));
  }
  require_a_row(rows);
  check_comparison_parameters(request, plans, unplanned);

  for (std::size_t i = 0; i < rows.size(); ++i) {
    request.kernel = chosen[i];
    if (rows[i].error) continue;
    attempt(rows[i], [&] { rows[i].report = executed(request, plans[i], front).report; });
  }
  require_a_row(rows);
  front.print(rows_text(rows, format, front.style()));
  if (front.table) *front.table += comparison_csv(rows);

  ExitStatus status = exit_success;
  std::vector<Report> reports;
  for (const SweepRow& row : rows) {
    if (row.error) front.remark(fmt::format("{} cannot run: {}", row.kernel, row.error->what()));
    if (row.report) reports.push_back(*row.report);
    if (row.report && format != Format::text) note_doubts(*row.report, front);
    status = std::max(status, row.error ? status_of(*row.error) : status_of(*row.report, front));
  }
  if (plot) {
    plot->draw(comparison_chart(reports));
    plot->commit();
  }
  return status;
}

}  // namespace

Command compare_command() {
  using enum Option::Group;
  return {
      "compare",
      "[KERNEL...]",
      "Run several kernels on the same work, side by side",
      "Runs the same work on several kernels and prints one table. The default is systolic, "
      "hyper-systolic and cannon; a problem's name, such as matmul, means all its kernels that "
      "suit the machine. A --param goes to the kernels that have it. A kernel that cannot run is a "
      "row with its reason. The plot shows where each kernel's cycles go.",
      options_in({machine, problem, checking, running, limit, format, budget, include, plot}),
      {"ringsim compare", "ringsim compare systolic mine.ring --machine cluster-16 --type complex"},
      compare_kernels,
  };
}

}  // namespace ringsim
