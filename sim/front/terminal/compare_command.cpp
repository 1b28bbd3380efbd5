#include <algorithm>

#include "sim/front/terminal/output.hpp"
#include "sim/front/terminal/plot_file.hpp"
#include "sim/front/terminal/runner.hpp"

namespace ringsim {
namespace {

ExitStatus compare_kernels(const Arguments& arguments) {
  const Format format = format_of(arguments);
  std::vector<Kernel> kernels = load_kernels(arguments.operands);
  Request request = load_request(arguments);
  kernels = suited_kernels(kernels, arguments.operands, request);
  std::optional<PlotFile> plot;
  if (const auto path = arguments.text("plot")) plot.emplace(*path);
  Runner runner(threads_of(arguments));

  // All are planned first, so that bad input is refused before any long run.
  std::vector<Plan> plans;
  std::vector<std::string> parameters;
  for (const Kernel& kernel : kernels) {
    request.kernel = kernel;
    try {
      plans.push_back(runner.plan(request));
    } catch (const Error& error) {
      if (!std::string_view(error.what()).starts_with("--param")) throw;
      throw input_error("{}: {}", kernel.name, error.what());
    }
    for (const std::string& name : parameter_names(plans.back())) {
      if (std::count(parameters.begin(), parameters.end(), name) == 0) parameters.push_back(name);
    }
  }
  check_parameters(request, parameters);

  std::vector<Report> reports;
  for (std::size_t i = 0; i < kernels.size(); ++i) {
    request.kernel = kernels[i];
    reports.push_back(runner.run(request, plans[i]).report);
  }
  print_comparison(reports, format);
  if (plot) plot->write(comparison_chart(reports));
  return status_of(reports);
}

}  // namespace

Command compare_command() {
  return {
      "compare",
      "[KERNEL...]",
      "Run several kernels on the same work, side by side",
      "Runs the same work on several kernels and prints one table. The default is systolic, "
      "hyper-systolic and cannon; a problem's name, such as matmul, means all its kernels that "
      "suit the machine. A --param goes to the kernels that have it. The plot shows where each "
      "kernel's cycles go.",
      machine_options() + problem_options() + running_options() + format_option() + plot_option() +
          budget_option() + include_option(),
      {"ringsim compare", "ringsim compare systolic mine.ring --machine cluster-16 --type complex"},
      compare_kernels,
  };
}

}  // namespace ringsim
