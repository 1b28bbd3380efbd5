// A problem with its inputs, for tests that hand the check a result of their own.
#pragma once

#include "sim/model/machine/machine_file.hpp"
#include "sim/task/problem/operands.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/run.hpp"

namespace ringsim {

struct Posed {
  Plan plan;
  Inputs inputs;

  Posed(const std::string& text, const std::string& layout, const Settings& settings = {}) {
    std::vector<std::string> notes;
    Request request;
    static_cast<Settings&>(request) = settings;
    request.kernel = {"k", {"k", "problem own\nlayout " + layout + "\n"}};
    request.machine = parse_machine(builtin_machine("ring-4").value(), "ring-4", {}, notes);
    request.machine.node.memory_words = 1 << 21;
    request.find_include = [&](const std::string& path, const std::string& /*from*/) {
      return std::optional(SourceFile{path, text});
    };
    plan = make_plan(request);
    inputs = make_inputs(plan.problem, request.inputs, 1);
  }

  [[nodiscard]] int output() const { return plan.problem.variables(Variable::Role::output)[0]; }
  [[nodiscard]] const Matrix& input(int place) const {
    return *inputs[plan.problem.variables(Variable::Role::input)[place]];
  }
  [[nodiscard]] Check checked(const Matrix& result, CheckMode mode = CheckMode::automatic,
                              const Host& host = {}) const {
    return check_outputs(plan.problem, *plan.layout, inputs, {{output(), result}}, {mode}, host)
        .value();
  }
};

}  // namespace ringsim
