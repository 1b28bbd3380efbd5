#include "sim/task/run/run.hpp"

#include "sim/model/exec/executor.hpp"
#include "sim/model/timing/timing.hpp"
#include "sim/task/problem/kind.hpp"

namespace ringsim {
namespace {

// A vector may have come as a row.
std::shared_ptr<const Matrix> conformed(const UserMatrix& operand, Cell extent, int parts) {
  if (!operand.matrix) return std::make_shared<Matrix>();
  const Matrix& given = *operand.matrix;
  if (given.parts == parts && given.rows == extent.row) return operand.matrix;
  auto matrix = std::make_shared<Matrix>(given.parts == parts ? given : as_complex(given));
  matrix->rows = extent.row;
  matrix->columns = extent.column;
  return matrix;
}

}  // namespace

Operands make_operands(const Request& request, const Problem& problem) {
  const ProblemKind& kind = kind_of(problem.name);
  const Extents extents = kind.extents(problem);
  if (request.a.matrix) {
    return {conformed(request.a, extents.a, problem.parts),
            conformed(request.b, extents.b, problem.parts), false};
  }
  Random random(request.seed);
  auto a = std::make_shared<Matrix>(kind.generate(problem, extents.a, random));
  auto b = std::make_shared<Matrix>(kind.generate(problem, extents.b, random));
  return {a, b, true};
}

void place_operands(const Operands& operands, const Plan& plan, const WriteWords& write,
                    const Host& host) {
  const Layout& layout = plan.layout.value();
  place(*operands.a, layout.a, plan.program.nodes, write, host);
  place(*operands.b, layout.b, plan.program.nodes, write, host);
}

Result checked_result(const Operands& operands, const Plan& plan, const ReadWords& read,
                      const Host& host) {
  const Layout& layout = plan.layout.value();
  const auto collected = [&](const Placement& placement) {
    return collect(placement, plan.program.nodes, read, host);
  };
  Result result{collected(layout.c), {}};
  result.check = kind_of(plan.problem.name).check(plan.problem, operands, result.matrix, host);
  if (plan.problem.restore && result.check.passed) {
    auto change = first_change(layout.a.array.name, *operands.a, collected(layout.a));
    if (!change) change = first_change(layout.b.array.name, *operands.b, collected(layout.b));
    result.check.passed = !change;
    result.check.message = change.value_or("");
  }
  return result;
}

Int host_bytes(const Plan& plan) {
  double words = 0;
  if (plan.layout) {
    for (const Placement* matrix : {&plan.layout->a, &plan.layout->b, &plan.layout->c}) {
      const Int entries = matrix->extent.row * matrix->extent.column;
      if (entries > most_matrix_entries) {
        throw input_error(
            "{} would have {} entries, and a full run takes at most {}; "
            "--timing-only has no such limit",
            matrix->array.name, entries, most_matrix_entries);
      }
      // The check keeps a second copy of a transposed operand.
      const bool twice = (matrix == &plan.layout->a && plan.problem.transpose == Transpose::a) ||
                         (matrix == &plan.layout->b && plan.problem.transpose == Transpose::b);
      words += static_cast<double>(entries * matrix->parts * (twice ? 2 : 1));
    }
  }
  return static_cast<Int>(std::min(executor_bytes(plan.program) + (words * sizeof(float)), 4e18));
}

std::optional<Result> execute(const Request& request, const Plan& plan, const Host& host) {
  Executor executor(plan.program);
  if (!plan.layout) {
    executor.run(host);
    return std::nullopt;
  }
  const Operands operands = make_operands(request, plan.problem);
  const auto write = [&](Int address, std::span<const float> words) {
    executor.write(address, words);
  };
  const auto read = [&](Int address, std::span<float> words) { executor.read(address, words); };
  place_operands(operands, plan, write, host);
  executor.run(host);
  return checked_result(operands, plan, read, host);
}

Outcome run_plan(const Request& request, const Plan& plan, const Host& host,
                 const std::function<void(const Counts&)>& timed) {
  Timing timing;
  try {
    timing = time_program(plan.program, request.machine, request.max_cycles, [&] { host.poll(0); });
  } catch (const ControllerFault&) {
    if (!request.timing_only) execute(request, plan, host);  // which throws the first fault
    throw;
  }
  Outcome outcome{make_report(request, plan, timing), std::nullopt};
  if (request.timing_only) return outcome;
  timed(timing.total);
  if (std::optional<Result> result = execute(request, plan, host)) {
    outcome.report.check = std::move(result->check);
    outcome.result = std::move(result->matrix);
  }
  return outcome;
}

}  // namespace ringsim
