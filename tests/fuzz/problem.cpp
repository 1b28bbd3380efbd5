// Fuzzes problem files: their reader, the layout `main`, the check, and the terms of a proof.
#include "sim/inspect/labels/proof.hpp"
#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/run.hpp"
#include "tests/fuzz/target.hpp"

void ringsim::fuzz(std::string_view bytes) {
  std::vector<std::string> notes;
  static const Machine machine =
      parse_machine(builtin_machine("ring-4").value_or(""), "ring-4", {}, notes);
  const auto has = [&](const char* text) { return bytes.find(text) != std::string_view::npos; };
  const std::string layout = has("layout skew") ? "skew" : has("layout items") ? "items" : "main";
  Request request;
  request.kernel = {"idle", {"idle", "problem fuzzed\nlayout " + layout + "\n"}};
  request.machine = machine;
  request.find_include = [&](const std::string& path, const std::string& /*from*/) {
    return path == "fuzzed.problem" ? std::optional(SourceFile{path, std::string(bytes)})
                                    : std::nullopt;
  };
  Host host;
  host.poll = [polls = 0](Int /*instructions*/) mutable {
    if (++polls > 200) throw Error(Error::Kind::stopped, "stopped");
  };
  const Plan plan = make_plan(request, host);
  if (host_bytes(plan) > 1'000'000) return;
  const Report report = run_plan(request, plan, host).report;
  promise(!report.check || report.check->compared <= report.check->entries, "a sample is a part");
  promise(report.padding >= 0 && report.padding <= 1, "the padding is a share");
  prove(plan, host);
}
