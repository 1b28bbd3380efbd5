#include "sim/front/terminal/inspection.hpp"

#include <charconv>
#include <cstdio>
#include <filesystem>

#include "sim/front/terminal/output.hpp"
#include "sim/model/timing/timing.hpp"

namespace ringsim {
namespace {

// A trace may have any name, so a slip of the hand could put it over one of the run's own files.
void refuse_other_uses(const std::string& trace, const Arguments& arguments) {
  const auto resolved = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  const auto refuse = [&](std::string_view use, const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
      if (resolved(trace).empty() || resolved(path) != resolved(trace)) continue;
      throw input_error("--trace and {} name the same file; give the trace another name", use);
    }
  };
  refuse("the kernel", arguments.operands);
  for (const char* option : {"machine", "a", "b", "out"}) {
    refuse(fmt::format("--{}", option), arguments.all(option));
  }
}

// "20M" is 20,000,000.
Int trace_bytes(const std::string& text) {
  Int bytes = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), bytes);
  std::string_view unit(end);
  if (unit.ends_with('B')) unit.remove_suffix(1);
  Int scale = unit.empty() ? 1 : 0;
  if (unit == "k" || unit == "K") scale = 1'000;
  if (unit == "M") scale = 1'000'000;
  if (unit == "G") scale = 1'000'000'000;
  if (error != std::errc() || __builtin_mul_overflow(bytes, scale, &bytes) ||
      bytes < least_trace_bytes) {
    throw input_error("--trace-limit {}: expected a size of at least {} bytes, such as 500k or 20M",
                      text, least_trace_bytes);
  }
  return bytes;
}

}  // namespace

Style output_style() { return {terminal_width(), use_colour()}; }

Options inspection_options() {
  return {
      {"show-steps", "", "Show where each block is after each shift"},
      {"prove", "", "Prove a product right for all operands of this size, or show the mistake"},
      {"profile", "", "Show the source with each line's cycles and stalls"},
      {"timeline", "FROM:TO", "Draw the pipeline in these cycles"},
      {"trace", "FILE", "Write Chrome trace-event JSON, which Perfetto opens"},
      {"trace-window", "FROM:TO", "Trace only these cycles"},
      {"trace-detail", "LEVEL", "phases, shifts or instructions (the default)"},
      {"trace-limit", "BYTES", "End the trace at this size (default: 100M)"},
  };
}

Inspection::Inspection(const Arguments& arguments, Format format)
    : format_(format),
      steps_(arguments.has("show-steps")),
      prove_(arguments.has("prove")),
      profile_(arguments.has("profile")) {
  for (const char* name : {"show-steps", "profile", "timeline"}) {
    if (format != Format::csv || !arguments.has(name)) continue;
    throw input_error("--{} does not fit in a row of CSV; use --format text or json", name);
  }
  for (const char* name : {"trace-window", "trace-detail", "trace-limit"}) {
    if (arguments.has(name) && !arguments.has("trace")) {
      throw input_error("--{} needs --trace FILE", name);
    }
  }
  if (const auto text = arguments.text("timeline")) timeline_ = parse_window("--timeline", *text);
  if (const auto text = arguments.text("trace-window")) {
    trace_options_.window = parse_window("--trace-window", *text);
  }
  if (const auto detail = arguments.choice("trace-detail", detail_names)) {
    trace_options_.detail = static_cast<Detail>(*detail);
  }
  if (const auto text = arguments.text("trace-limit"))
    trace_options_.most_bytes = trace_bytes(*text);
  if (const auto path = arguments.text("trace")) {
    refuse_other_uses(*path, arguments);
    trace_path_ = *path;
    trace_file_.emplace(*path);
  }
}

void Inspection::before_run(const Request& request, const Plan& plan, Runner& runner) {
  if (const auto obstacle = prove_ ? proof_obstacle(plan) : std::nullopt) throw Error(*obstacle);
  if (!steps_ && !profile_ && !timeline_ && !trace_file_) return;
  Counts total;
  try {
    total =
        time_program(plan.program, request.machine, request.max_cycles, stop_if_interrupted).total;
  } catch (const Error& error) {
    // The steps up to a fault help to find it.
    if (steps_ && !error.where.empty()) show_steps(request, plan, 0);
    throw;
  }
  if (timeline_) timeline_ = timeline_window(*timeline_, total.cycles);
  if (const Int from = trace_options_.window.from; from > 0 && from >= total.cycles) {
    throw input_error("--trace-window starts in cycle {}, and the run has only {} cycles", from,
                      total.cycles);
  }
  if (steps_) show_steps(request, plan, total.shifts.count);
  if (trace_file_) trace(request, plan, total.instructions, runner);
}

void Inspection::show_steps(const Request& request, const Plan& plan, Int shifts) {
  Host quiet;  // a progress line would break into the steps
  quiet.poll = [](Int /*instructions*/) { stop_if_interrupted(); };
  each_snapshot(request, plan, shifts, quiet, [&](const Snapshot& snapshot) {
    if (format_ == Format::json) return insight_.steps.push_back(snapshot);
    if (snapshot.kind == Snapshot::Kind::start)
      write_standard_output(line_broken(picture_legend(plan), 0, terminal_width()) + "\n");
    write_standard_output(snapshot_text(snapshot, output_style()));
  });
}

void Inspection::trace(const Request& request, const Plan& plan, Int instructions, Runner& runner) {
  std::optional<Int> cut;
  runner.busy("tracing", instructions, [&] {
    const auto write = [&](std::string_view text) { trace_file_->write(text); };
    cut = write_trace(request.kernel.name, plan.program, request.machine, trace_options_, write,
                      runner.host());
  });
  trace_file_->commit();
  if (!cut) return;
  print_note(
      fmt::format("{} stops at cycle {}, at its limit of {} bytes; use --trace-window, a coarser "
                  "--trace-detail or a larger --trace-limit",
                  trace_path_, *cut, grouped(trace_options_.most_bytes)));
}

void Inspection::after_run(const Report& report, const Plan& plan, Runner& runner) {
  const Host& host = runner.host();
  const Int instructions = report.total.instructions;
  if (profile_) {
    runner.busy("profiling", instructions,
                [&] { insight_.profile = profile_of(plan.program, report.machine, host); });
  }
  if (timeline_) {
    runner.busy("timing", instructions, [&] {
      insight_.timeline = timeline_of(plan.program, report.machine, *timeline_, host);
    });
  }
  if (prove_) runner.busy("proving", instructions, [&] { insight_.proof = prove(plan, host); });
}

ExitStatus Inspection::print(const Report& report, const Plan& plan) const {
  if (format_ == Format::text) {
    print_report(report, format_);
    write_standard_output(insight_text(plan, insight_, output_style()));
  } else {
    write_standard_output(format_ == Format::json ? insight_json(report, plan, insight_)
                                                  : insight_csv(report, insight_));
  }
  const ExitStatus status = status_of({&report, 1});
  if (!insight_.proof || insight_.proof->kind == Verdict::Kind::proven) return status;
  // The text has just said why.
  const std::string why = format_ == Format::text ? "" : ": " + insight_.proof->message;
  std::fprintf(stderr, "ringsim: %s is not proven%s\n", report.kernel.c_str(), why.c_str());
  return exit_wrong;
}

}  // namespace ringsim
