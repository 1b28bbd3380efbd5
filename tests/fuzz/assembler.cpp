// Fuzzes the assembler, and the listing, the tables and the timing of what it accepts.
#include "isa/assembler/tables.hpp"
#include "isa/program/listing.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/run.hpp"
#include "tests/fuzz/target.hpp"

void ringsim::fuzz(std::string_view bytes) {
  std::vector<std::string> notes;
  static const Machine machine =
      parse_machine(builtin_machine("ring-4").value_or(""), "ring-4", {}, notes);
  Request request;
  request.kernel = {"fuzzed", {"fuzzed", std::string(bytes)}};
  request.machine = machine;
  request.timing_only = true;
  request.max_cycles = 100'000;

  // A long run is allowed as long as Ctrl-C can stop it; one that never polls is a timeout.
  Host host;
  host.poll = [polls = 0](Int /*instructions*/) mutable {
    if (++polls > 20) throw Error(Error::Kind::stopped, "stopped");
  };
  const Plan plan = make_plan(request, host);
  listing(plan.program);
  fill_tables(plan.program,
              [&](Int /*address*/, std::span<const float> /*words*/) { host.poll(0); });
  const Report report = run_plan(request, plan, host).report;
  Int cycles = 0;
  for (const Phase& phase : report.phases) cycles += phase.counts.cycles;
  promise(cycles == report.total.cycles, "the phases add up to the total");
  promise(cycles >= 0 && cycles <= request.max_cycles, "a run keeps to its cycle limit");
}
