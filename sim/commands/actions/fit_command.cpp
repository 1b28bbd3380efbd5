#include "sim/commands/actions/command.hpp"
#include "sim/commands/fit/fit_report.hpp"

namespace ringsim {
namespace {

ExitStatus print_fitted_machine(const Arguments& arguments, FrontEnd& front) {
  const std::string& file = arguments.operands.front();
  const Machine base = load_machine(arguments, front);
  const auto path = arguments.text("plot");
  const auto plot = path ? front.create(*path, FrontEnd::Content::plot) : nullptr;

  std::vector<std::string> notes;
  const LinkFit fit =
      fit_links(measurements_in(*front.read_array(file), file, base, notes), base, notes);
  if (!arguments.has("machine")) {
    notes.push_back(
        fmt::format("the nodes and the clock are those of {}; --machine takes others", base.name));
  }
  for (const std::string& line : fit_summary(fit)) front.remark(line);
  for (const std::string& note : notes) front.note(note);
  front.print(machine_json(fit.machine) + "\n");
  if (front.table) *front.table += fit_csv(fit);
  if (plot) {
    plot->draw(fit_chart(fit));
    plot->commit();
  }
  return exit_success;
}

}  // namespace

Command fit_command() {
  using enum Option::Group;
  return {
      "fit",
      "FILE",
      "Make a machine file from measured transfer times",
      "Fits a start-up and a rate to the times in FILE, and prints the machine with those links. "
      "How well they fit goes to standard error. FILE is the output of osu_latency, or a table "
      "with a column 'words' or 'bytes', and a column 'cycles', 'seconds', 'ms', 'us' or 'ns'. "
      "With a column 'stride' the result is a table of costs; without one the machine keeps its "
      "topology. The plot shows the measured and the fitted times.",
      options_in({machine, plot}),
      {"ringsim fit times.csv --machine cluster-16 > mine.json",
       "ringsim fit osu_latency.txt --machine node.json --nodes 8 --plot fit.svg"},
      print_fitted_machine,
  };
}

}  // namespace ringsim
