// The options of `run` that look inside it: steps, proof, profile, timeline and trace.
#pragma once

#include <optional>
#include <string>

#include "sim/commands/views/insight.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/front/terminal/runner.hpp"
#include "sim/inspect/trace/chrome.hpp"
#include "sim/io/files.hpp"

namespace ringsim {

Options inspection_options();
Style output_style();  // of standard output

class Inspection {
 public:
  // Refuses bad options, and a trace file that cannot be written.
  Inspection(const Arguments& arguments, Format format);

  // Refuses what this run does not allow. Then come the steps and the trace, so that a kernel with
  // a fault in its data still gives them.
  void before_run(const Request& request, const Plan& plan, Runner& runner);
  void after_run(const Report& report, const Plan& plan, Runner& runner);

  // Prints the report with all that was asked for, and names each failure on standard error.
  [[nodiscard]] ExitStatus print(const Report& report, const Plan& plan) const;

 private:
  void trace(const Request& request, const Plan& plan, Int instructions, Runner& runner);
  void show_steps(const Request& request, const Plan& plan, Int shifts);

  Format format_;
  bool steps_, prove_, profile_;
  std::optional<Window> timeline_;
  std::string trace_path_;
  TraceOptions trace_options_;
  std::optional<OutputFile> trace_file_;
  Insight insight_;
};

}  // namespace ringsim
