#include "sim/commands/actions/run_command.hpp"

#include "sim/commands/actions/inspection.hpp"
#include "sim/commands/actions/output.hpp"
#include "sim/commands/report/text.hpp"

namespace ringsim {
namespace {

struct OutFile {
  int variable = 0;
  std::string path;
  std::unique_ptr<Output> file;
};

// An equals sign is part of the file's name, unless an output's name stands before it.
std::vector<OutFile> out_files(const Arguments& arguments, const Plan& plan, FrontEnd& front) {
  const std::vector<int> outputs = plan.problem.variables(Variable::Role::output);
  std::vector<OutFile> files;
  for (const std::string& text : arguments.all("out")) {
    if (!plan.layout) {
      throw option_error("{} declares no problem, so --out has no result", arguments.operands[0]);
    }
    auto [name, path] = name_and_file(text);
    if (!name.empty() && outputs.size() == 1 && plan.problem.variable(outputs[0]).name != name) {
      front.note(fmt::format("no output is named {}, so the file is named {}", name, text));
      name.clear();
      path = text;
    }
    const int variable = plan.problem.variable_for({name}, Variable::Role::output);
    for (const OutFile& earlier : files) {
      if (earlier.variable != variable && !front.same_file(earlier.path, path)) continue;
      throw option_error("--out is given twice for one {}; give it once",
                         earlier.variable == variable ? "output" : "file");
    }
    files.push_back({variable, path, front.create(path, FrontEnd::Content::array)});
  }
  return files;
}

ExitStatus run_kernel(const Arguments& arguments, FrontEnd& front) {
  const Format format = format_of(arguments);
  const FinishedRun run = perform_run(load_request_with_kernel(arguments, front), arguments, front);
  return print_run(run, format, arguments, front);
}

}  // namespace

ExitStatus print_run(const FinishedRun& run, Format format, const Arguments& arguments,
                     FrontEnd& front) {
  front.print(report_of(run, format, front.style()));
  if (front.table) *front.table += report_of(run, Format::csv, {});

  const Report& report = run.outcome.report;
  ExitStatus status = status_of(report, front);
  if (format != Format::text) note_doubts(report, front);
  if (const auto& proof = run.insight.proof; proof && proof->kind != Verdict::Kind::proven) {
    // The text has just said why.
    front.remark(report.kernel + " is not proven" +
                 (format == Format::text ? "" : ": " + proof->message));
    status = exit_wrong;
  }
  for (const std::string& path : arguments.all("out")) {
    if (!report.check || !report.check->failed()) break;
    front.note(fmt::format("{} is not written, since the result is wrong", path));
  }
  return status;
}

FinishedRun perform_run(const Request& request, const Arguments& arguments, FrontEnd& front) {
  if (arguments.has("out") && request.timing_only) {
    throw option_error("--timing-only computes no result for --out; leave out one of them");
  }
  Inspection inspection(arguments, front);
  FinishedRun run{planned(request, front), {}, {}};
  check_parameters(request, run.plan);
  const std::vector<OutFile> files = out_files(arguments, run.plan, front);

  inspection.before_run(request, run.plan);
  run.outcome = executed(request, run.plan, front);
  run.insight = inspection.after_run(request, run.outcome.report, run.plan);
  if (const auto& check = run.outcome.report.check; check && check->failed()) return run;
  for (const OutFile& out : files) out.file->write(run.outcome.outputs.at(out.variable));
  front.host().poll(0);
  for (const OutFile& out : files) out.file->commit();
  return run;
}

std::string report_of(const FinishedRun& run, Format format, Style style) {
  const Report& report = run.outcome.report;
  if (format == Format::json) return insight_json(report, run.plan, run.insight);
  if (format == Format::csv) return insight_csv(report, run.insight);
  std::string steps;
  for (const Snapshot& snapshot : run.insight.steps)
    steps += snapshot_text(run.plan, snapshot, style);
  return steps + run_text(report, style.colour) +
         insight_text(report, run.plan, run.insight, style);
}

Command run_command() {
  using enum Option::Group;
  return {
      "run",
      "KERNEL",
      "Run a kernel, check its result and report",
      "Runs a built-in kernel or a .ring file on the simulated machine, checks the result, and "
      "reports cycles, shifts and efficiency. 'ringsim list' shows the built-in kernels.",
      options_in({machine, problem, results, checking, running, limit, format, inspection, budget,
                  include}),
      {"ringsim run hyper-systolic", "ringsim run cannon --timing-only --what-if",
       "ringsim run cannon --type complex --size 1000x300x700 --format json",
       "ringsim run mine.ring --machine my.json --a A.mtx --b B.npy --out C.csv",
       "ringsim run hyper-systolic --machine ring-4 --block 1 --param K=2 --show-steps",
       "ringsim run mine.ring --machine ring-16 --prove --profile --budget shifts=7"},
      run_kernel,
  };
}

}  // namespace ringsim
