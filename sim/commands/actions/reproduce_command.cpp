#include "sim/commands/actions/output.hpp"
#include "sim/commands/reproduce/claims_report.hpp"

namespace ringsim {
namespace {

ExitStatus reproduce_claims(const Arguments& arguments, FrontEnd& front) {
  const Format format = format_of(arguments);
  const Reproduction reproduction = reproduce(arguments.all("set"), front.host());
  print_as(format, front, claims_text, claims_json, claims_csv, reproduction);
  for (const std::string& failure : reproduction.failures) front.remark(failure);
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
      "calibrated or predicted. An exact claim that fails gives exit status 1. --set changes the "
      "APE100, to see what depends on a key.",
      {option_named("set"), option_named("format")},
      {"ringsim reproduce", "ringsim reproduce --set interconnect.cycles_per_word=16 --format csv"},
      reproduce_claims,
  };
}

}  // namespace ringsim
