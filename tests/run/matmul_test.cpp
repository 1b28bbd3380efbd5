#include <rapidcheck.h>

#include <numeric>

#include "sim/model/machine/machine_file.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/run.hpp"
#include "tests/support/testing.hpp"

namespace ringsim {
namespace {

Int between(Int least, Int most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<Int>(least, most + 1));
}

Machine any_machine() {
  const std::vector<std::string> names{"ring-4", "cluster-16", "ape100-q1", "hypercube-64",
                                       "chordal-32"};
  const std::string& name = names[between(0, 4)];
  const Int nodes = name == "hypercube-64" ? Int{1} << between(0, 3) : between(1, 9);
  const std::string table =
      R"({"nodes": 1, "interconnect": {"topology": "table", "costs": {"1": 1.5}}})";
  std::vector<std::string> notes;
  const bool tabled = name == "chordal-32" && nodes > 1;
  Machine machine =
      parse_machine(tabled ? table : builtin_machine(nodes > 1 ? name : "ring-4").value(), name,
                    {nodes, {}}, notes);
  machine.node.overlap = between(0, 3) > 0;
  machine.node.madd_latency = between(1, 7);
  return machine;
}

Request any_request(const std::string& kernel) {
  Request request;
  request.kernel = builtin_kernel(kernel).value();
  request.machine = any_machine();
  request.size = {between(1, 24), between(1, 24), between(1, 24)};
  request.seed = between(0, 1000);
  request.parts = static_cast<int>(between(1, 2));
  request.mapping = static_cast<Mapping>(between(0, 2));
  if (request.mapping != Mapping::cyclic) request.block = between(1, 4);
  request.restore = between(0, 1) == 1;
  const Int p = request.machine.nodes;
  if (kernel == "hyper-systolic") request.parameters["K"] = std::to_string(between(1, p));
  if (kernel == "cannon")
    request.parameters["grid_rows"] = std::to_string(std::gcd(p, between(1, p)));
  return request;
}

TEST_CASE("any nodes, shape, block, base, mapping and topology give the right product") {
  const std::string kernel = GENERATE("systolic", "hyper-systolic", "cannon");
  CHECK(rc::check([&] {
    const Request request = any_request(kernel);
    const Report report = run_plan(request, make_plan(request)).report;
    RC_ASSERT(report.check.value().message.empty());
    RC_ASSERT(report.check.value().passed);

    RC_ASSERT(report.efficiency.of_peak <= report.efficiency.ceiling);
    RC_ASSERT(report.efficiency.ceiling <= 1);
    Int by_cause = 0;
    for (const Int cycles : report.total.causes.cycles) {
      RC_ASSERT(cycles >= 0);
      by_cause += cycles;
    }
    Int by_phase = 0;
    for (const Phase& phase : report.phases) {
      RC_ASSERT(phase.counts.cycles >= 0);
      by_phase += phase.counts.cycles;
    }
    RC_ASSERT(by_cause == report.total.cycles);
    RC_ASSERT(by_phase == report.total.cycles);
  }));
}

}  // namespace
}  // namespace ringsim
