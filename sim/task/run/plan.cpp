#include "sim/task/run/plan.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "isa/limits.hpp"
#include "sim/model/timing/timing.hpp"
#include "sim/task/problem/kind.hpp"
#include "sim/task/run/catalog.hpp"
#include "sim/task/run/kernel_functions.hpp"
#include "sim/task/run/settle.hpp"

namespace ringsim {
namespace {

constexpr Int most_trials = 2000;

// The steps that the trials of fastest() may take together, and those that a hint is worth.
constexpr Int most_trial_work(Int nodes) { return 3 * most_assembly_work(nodes); }
constexpr Int most_hint_work = 6'000'000;

class Planner {
 public:
  Planner(const Machine& machine, const Host& host)
      : host_(host), nodes_(machine.nodes), functions_(machine, host) {}

  // The program may need more memory than a node has.
  Plan assembled(const Request& request) {
    host_.poll(0);
    const Machine& machine = request.machine;
    Plan plan;
    Environment world;
    world.nodes = machine.nodes;
    world.dims =
        machine.interconnect.topology == Topology::hypercube
            ? std::vector<Int>(std::countr_zero(static_cast<std::uint64_t>(machine.nodes)), 2)
            : machine.interconnect.dims;
    world.registers = static_cast<int>(machine.node.registers);
    world.memory_words = machine.node.memory_words;
    world.parameters = request.parameters;
    functions_.add_to(world);
    world.progress = [&](Int steps) { spend(steps); };
    world.include = [&](const std::string& path, const std::string& from) {
      SourceFile file = included_file(request, path, from);
      spend_on_reading(file);
      return file;
    };
    world.problem = [&](const std::string& name) {
      if (!plan.problem.name.empty()) throw input_error("a kernel declares one problem");
      plan.problem = settled(request, name);
      return facts_of(plan.problem);
    };
    world.layout = [&](const std::string& name, std::span<const Int> arguments) {
      if (plan.problem.name.empty()) throw input_error("'layout' must come after 'problem'");
      if (plan.layout) throw input_error("a kernel declares one layout");
      if (const auto obstacle = layout_obstacle(plan.problem, machine.nodes, name)) {
        obstacle_ = fmt::format("{} {}", short_name(request.kernel.name), *obstacle);
        request_error_ = input_error("{}", *obstacle_);
      }
      if (probing_) throw input_error("the layout is all that a probe needs");
      plan.layout = make_layout(plan.problem, machine.nodes, name, arguments);
      return std::vector{plan.layout->a.array, plan.layout->b.array, plan.layout->c.array};
    };
    world.fastest = [&](const std::string& name, std::span<const Int> candidates) {
      return probing_ ? candidates.front() : fastest(request, name, candidates);
    };
    spend_on_reading(request.kernel.source);
    try {
      plan.program = assemble(request.kernel.source, world);
    } catch (const Error&) {
      if (request_error_) throw Error(*request_error_);
      throw;
    }
    if (!plan.problem.name.empty() && !plan.layout) {
      throw input_error("{}: the kernel declares a problem but no layout; add 'layout {}'",
                        request.kernel.name, kind_of(plan.problem.name).layouts.front());
    }
    if (plan.layout) kind_of(plan.problem.name).adopt(plan.problem, plan.program);
    return plan;
  }

  // Assembles up to the layout. Any other error is left for make_plan to report.
  std::optional<std::string> obstacle(const Request& request) {
    probing_ = true;
    try {
      assembled(request);
    } catch (const Error& error) {
      if (error.kind == Error::Kind::stopped) throw;
    }
    return obstacle_;
  }

  [[noreturn]] void refuse_memory(const Request& request, const Plan& plan) {
    const Int needed = plan.program.memory_words;
    throw input_error(
        "{} needs {} words of memory on each node{}, and a node of {} has {}; {}--set "
        "node.memory_words={}",
        short_name(request.kernel.name), needed,
        plan.layout ? " for " + size_text(plan.problem, plan.problem.size) : "",
        request.machine.name, request.machine.node.memory_words,
        plan.layout ? other_ways(request, plan.problem.size) : "use ", needed);
  }

 private:
  // An assembly has limits of its own. These are for those that are made again and again.
  void spend(Int steps) {
    host_.poll(0);
    if (!work_left_) return;
    *work_left_ -= steps;
    if (*work_left_ >= 0) return;
    throw input_error(
        "the trials of fastest() take more than {} steps to assemble; try fewer values",
        most_trial_work(nodes_));
  }

  void spend_on_reading(const SourceFile& file) { spend(4 * std::ssize(file.text)); }

  [[nodiscard]] bool ends_search(const Error& error) const {
    return error.kind == Error::Kind::stopped || trials_ > most_trials ||
           work_left_.value_or(0) < 0 || error.topic == Error::Topic::endless;
  }

  // A fault in the options is not the kernel's, so it gets no place in the kernel.
  Problem settled(const Request& request, const std::string& name) {
    try {
      return settle_problem(request, name);
    } catch (const Error& error) {
      const std::vector<std::string> names = problem_names();
      if (std::count(names.begin(), names.end(), name) > 0) request_error_ = error;
      throw;
    }
  }

  // Times the kernel with each value. One that fits in memory beats any that does not.
  Int fastest(Request request, const std::string& name, std::span<const Int> candidates) {
    if (!work_left_) work_left_ = most_trial_work(nodes_);
    trials_ += std::ssize(candidates);
    if (trials_ > most_trials) throw input_error("fastest() may try {} values in all", most_trials);
    std::optional<std::tuple<Int, Int, Int>> best;
    for (const Int candidate : candidates) {
      request.parameters[name] = std::to_string(candidate);
      try {
        const Program program = assembled(request).program;
        const Int lacking =
            std::max<Int>(0, program.memory_words - request.machine.node.memory_words);
        if (hinting_ && lacking == 0) return candidate;
        const auto poll = [&] { host_.poll(0); };
        const Int cycles =
            lacking > 0
                ? 0
                : time_program(program, request.machine, request.max_cycles, poll).total.cycles;
        if (const std::tuple trial(lacking, cycles, candidate); !best || trial < *best)
          best = trial;
      } catch (const Error& error) {
        if (ends_search(error)) throw;
      }
    }
    // If none works, going on with the first shows why.
    return best ? std::get<2>(*best) : candidates.front();
  }

  // What would help besides more memory. If not even size 1 fits, more nodes only add padding.
  std::string other_ways(const Request& request, Size size) {
    hinting_ = true;
    work_left_ = most_hint_work;
    const Int largest = largest_fitting(request, size);
    if (work_left_ < 0) return "try a smaller --size or more --nodes, or use ";
    return largest > 0 ? fmt::format("--size {} would fit, or use more --nodes, or ", largest)
                       : "use ";
  }

  // The largest square size below the given one that fits, or 0.
  Int largest_fitting(Request request, Size size) {
    request.a = request.b = {};
    const auto fits = [&](Int edge) {
      request.size = Size{edge, edge, edge};
      trials_ = 0;
      try {
        return assembled(request).program.memory_words <= request.machine.node.memory_words;
      } catch (const Error& error) {
        if (error.kind == Error::Kind::stopped) throw;
        request_error_.reset();
        return false;
      }
    };
    if (!fits(1)) return 0;
    Int low = 1;
    for (Int high = std::max({size.m, size.k, size.n}); high - low > 1 && work_left_ >= 0;) {
      const Int middle = (low + high) / 2;
      (fits(middle) ? low : high) = middle;
    }
    return low;
  }

  const Host& host_;
  Int nodes_;
  KernelFunctions functions_;
  std::optional<Error> request_error_;
  std::optional<std::string> obstacle_;
  bool probing_ = false;
  bool hinting_ = false;  // only whether the program fits matters
  std::optional<Int> work_left_;
  Int trials_ = 0;
};

}  // namespace

SourceFile included_file(const Request& request, const std::string& path, const std::string& from) {
  if (request.find_include && !from.starts_with(builtin_prefix)) {
    if (auto file = request.find_include(path, from)) return *std::move(file);
  }
  if (auto file = builtin_include(path)) return *std::move(file);
  throw input_error("there is no '{}' {}in the built-in library{}", path,
                    request.find_include ? "beside this file or " : "",
                    did_you_mean(path, library_names()));
}

Plan make_plan(const Request& request, const Host& host) {
  Planner planner(request.machine, host);
  Plan plan = planner.assembled(request);
  if (plan.program.memory_words > request.machine.node.memory_words) {
    Request same_type = request;
    same_type.parts = plan.problem.parts;
    planner.refuse_memory(same_type, plan);
  }
  const bool describes_problem = request.a.matrix || request.b.matrix || request.size ||
                                 request.parts || request.block || request.restore ||
                                 request.mapping != Request().mapping ||
                                 request.transpose != Transpose::none;
  if (!plan.layout && describes_problem) {
    throw input_error("{} declares no problem, so it takes no operands and no options for them",
                      request.kernel.name);
  }
  return plan;
}

std::optional<std::string> why_unsuited(const Request& request, const Host& host) {
  return Planner(request.machine, host).obstacle(request);
}

std::vector<std::string> parameter_names(const Plan& plan) {
  std::vector<std::string> names;
  names.reserve(plan.program.parameters.size());
  for (const auto& parameter : plan.program.parameters) names.push_back(parameter.first);
  return names;
}

void check_parameters(const Request& request, const std::vector<std::string>& declared) {
  for (const auto& [name, value] : request.parameters) {
    if (std::find(declared.begin(), declared.end(), name) != declared.end()) continue;
    throw input_error("--param {}={}: this run has no parameter '{}'; {}it has {}", name, value,
                      name,
                      request.parameters.size() > 1 ? "with the others as they are given, " : "",
                      declared.empty() ? "none" : listed(declared, "and"));
  }
}

}  // namespace ringsim
