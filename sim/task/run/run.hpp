// The data side of a run: operands in, the program executed, the result out and checked.
#pragma once

#include <optional>

#include "sim/task/problem/operands.hpp"
#include "sim/task/problem/transfer.hpp"
#include "sim/task/run/report.hpp"

namespace ringsim {

// The user's matrices in the problem's type, or seeded ones.
Operands make_operands(const Request& request, const Problem& problem);

// The nodes' memories before the run.
void place_operands(const Operands& operands, const Plan& plan, const WriteWords& write,
                    const Host& host);

struct Result {
  Matrix matrix;
  Check check;
};

// Collects the result from the nodes' memories after the run, and checks it.
Result checked_result(const Operands& operands, const Plan& plan, const ReadWords& read,
                      const Host& host);

// What a full run needs of the host's memory. Refuses matrices that are past the limit.
Int host_bytes(const Plan& plan);

// Executes the program on the operands. A kernel without a problem has no result.
std::optional<Result> execute(const Request& request, const Plan& plan, const Host& host);

struct Outcome {
  Report report;
  std::optional<Matrix> result;
};

// Times the program and, unless the request is for timing only, executes it. `timed` learns the
// counts before the execution starts, for a progress display.
Outcome run_plan(
    const Request& request, const Plan& plan, const Host& host = {},
    const std::function<void(const Counts&)>& timed = [](const Counts&) {});

}  // namespace ringsim
