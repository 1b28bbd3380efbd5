#include <chrono>
#include <cstdlib>

#include "sim/commands/report/bases_report.hpp"
#include "sim/commands/report/table.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/front/terminal/terminal.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

std::optional<double> time_limit_of(const Arguments& arguments) {
  const auto text = arguments.text("time-limit");
  if (!text) return std::nullopt;
  constexpr double longest = 1e7;
  char* end = nullptr;
  const double seconds = std::strtod(text->c_str(), &end);
  if (!text->empty() && *end == '\0' && seconds >= 0 && seconds <= longest) return seconds;
  throw input_error("--time-limit {}: expected seconds from 0 to {:.0f}, such as 30 or 0.5",
                    printable(*text), longest);
}

// Here Ctrl-C only ends the search, whose result is still worth printing.
bool search_interrupted() {
  try {
    stop_if_interrupted();
  } catch (const Error&) {
    return true;
  }
  return false;
}

ExitStatus print_bases(const Arguments& arguments) {
  const Format format = format_of(arguments);
  const auto purpose = static_cast<Purpose>(arguments.choice("for", purpose_names).value_or(0));
  const std::optional<double> time_limit = time_limit_of(arguments);
  const Machine machine = load_machine(arguments);

  const InterruptGuard guard;
  Progress progress;
  const auto start = std::chrono::steady_clock::now();
  SearchLimits limits;
  limits.fixed_work = !time_limit;
  limits.expired = [&] {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    if (search_interrupted() || (time_limit && taken.count() >= *time_limit)) return true;
    progress.show("searching", time_limit ? taken.count() / *time_limit : -1);
    return false;
  };
  const BasesResult result = search_bases(machine, purpose, limits);
  progress.clear();

  switch (format) {
    case Format::text: write_standard_output(bases_text(machine, purpose, result)); break;
    case Format::json: write_standard_output(bases_json(machine, purpose, result)); break;
    case Format::csv: write_standard_output(bases_csv(machine, purpose, result)); break;
  }
  if (!search_interrupted()) return exit_success;
  print_note("interrupted; the result is the best found so far");
  return exit_interrupted;
}

}  // namespace

Command bases_command() {
  const Options own{
      {"for", "PURPOSE", "definition (the default), matmul, pairs or nbody"},
      {"time-limit", "SECONDS",
       "Search this long (default: a fixed amount of work, a few seconds)"},
  };
  return {
      "bases",
      "",
      "Search for the machine's cheapest hyper-systolic bases",
      "Searches for the strides a and b that cover every offset of the ring at the least cost "
      "C(a). By default that is the paper's Definition 2; --for counts all the shifts of one "
      "kernel instead. The search ends early once its base is proven optimal. Ctrl-C prints the "
      "best found so far.",
      machine_options() + own + format_option(),
      {"ringsim bases --machine ape100-q4", "ringsim bases --for matmul --time-limit 30",
       "ringsim bases --machine cluster-16 --nodes 57 --for nbody --format json"},
      print_bases,
  };
}

}  // namespace ringsim
