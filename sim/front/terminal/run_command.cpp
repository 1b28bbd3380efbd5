#include "sim/front/terminal/inspection.hpp"
#include "sim/front/terminal/runner.hpp"
#include "sim/io/matrix_file.hpp"

namespace ringsim {
namespace {

ExitStatus run_kernel(const Arguments& arguments) {
  const Format format = format_of(arguments);
  const Kernel kernel = load_kernel(arguments.operands.front());
  const std::optional<std::string> out = arguments.text("out");
  if (out && arguments.has("timing-only")) {
    throw input_error("--timing-only computes no result for --out; leave out one of them");
  }
  if (out) check_matrix_extension(*out);
  Request request = load_request(arguments);
  request.kernel = kernel;

  Runner runner(threads_of(arguments));
  Inspection inspection(arguments, format);
  const Plan plan = runner.plan(request);
  check_parameters(request, parameter_names(plan));
  if (out && !plan.layout)
    throw input_error("{} declares no problem, so --out has no result", kernel.name);
  std::optional<OutputFile> file;
  if (out) file.emplace(*out);

  inspection.before_run(request, plan, runner);
  const Outcome outcome = runner.run(request, plan);
  inspection.after_run(outcome.report, plan, runner);
  const bool right = outcome.report.check && outcome.report.check->passed;
  if (out && file && outcome.result && right) {
    write_matrix(*file, *out, *outcome.result);
    stop_if_interrupted();
    file->commit();
  }
  const ExitStatus status = inspection.print(outcome.report, plan);
  if (out && !right) print_note(fmt::format("{} is not written, since the result is wrong", *out));
  return status;
}

}  // namespace

Command run_command() {
  return {
      "run",
      "KERNEL",
      "Run a kernel, check its result and report",
      "Runs a built-in kernel or a .ring file on the simulated machine, checks the result, and "
      "reports cycles, shifts and efficiency. 'ringsim list' shows the built-in kernels.",
      machine_options() + problem_options() +
          Options{{"out", "FILE", "Write the result: .npy, .mtx, .csv, .tsv, .txt or .dat"}} +
          running_options() + format_option() + inspection_options() + budget_option() +
          include_option(),
      {"ringsim run hyper-systolic",
       "ringsim run cannon --type complex --size 1000x300x700 --format json",
       "ringsim run mine.ring --machine my.json --a A.mtx --b B.npy --out C.csv",
       "ringsim run hyper-systolic --machine ring-4 --block 1 --param K=2 --show-steps",
       "ringsim run mine.ring --machine ring-16 --prove --profile --budget shifts=7"},
      run_kernel,
  };
}

}  // namespace ringsim
