#include <cstdio>

#include "sim/commands/reproduce/claims_report.hpp"
#include "sim/front/terminal/options.hpp"
#include "sim/front/terminal/terminal.hpp"
#include "sim/io/files.hpp"

namespace ringsim {
namespace {

ExitStatus reproduce_claims(const Arguments& arguments) {
  const Format format = format_of(arguments);
  const InterruptGuard guard;
  Host host;
  host.poll = [](Int) { stop_if_interrupted(); };
  const Reproduction reproduction = reproduce(arguments.all("set"), host);
  switch (format) {
    case Format::text: write_standard_output(claims_text(reproduction)); break;
    case Format::json: write_standard_output(claims_json(reproduction)); break;
    case Format::csv: write_standard_output(claims_csv(reproduction)); break;
  }
  for (const std::string& failure : reproduction.failures) {
    std::fprintf(stderr, "ringsim: %s\n", failure.c_str());
  }
  return reproduction.failures.empty() ? exit_success : exit_wrong;
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
      "",
      "Set the paper's claims beside simulated results",
      "Runs the simulations and searches behind each claim of \"Hyper-Systolic Matrix "
      "Multiplication\" (Lippert, Petkov, Palazzari and Schilling, 1998). Each row is exact, "
      "calibrated or predicted. An exact claim that fails gives exit status 1.",
      Options{
          {"set", "PATH=VALUE", "Change a key of the APE100, to see what depends on it", true}} +
          format_option(),
      {"ringsim reproduce", "ringsim reproduce --set interconnect.cycles_per_word=16 --format csv"},
      reproduce_claims,
  };
}

}  // namespace ringsim
