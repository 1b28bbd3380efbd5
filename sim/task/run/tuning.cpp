#include "sim/task/run/tuning.hpp"

#include "isa/limits.hpp"
#include "sim/model/timing/timing.hpp"

namespace ringsim {
namespace {

Int words_lacking(const Request& request, const Plan& plan) {
  return std::max<Int>(0, plan.program.memory_words - request.machine.node.memory_words);
}

bool block_is_open(const Request& request, const Plan& plan) {
  const bool padded = plan.layout && plan.layout->padded != plan.problem.size;
  return padded && !request.block && plan.problem.block > 1 && plan.program.format >= 2;
}

// Nothing if this value does not work. An error that the next value would meet too is thrown.
template <class Trial>
auto tried(const Trial& trial) -> std::optional<decltype(trial())> {
  try {
    return trial();
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped || error.topic == Error::Topic::endless) throw;
    return std::nullopt;
  }
}

class Tuner {
 public:
  Tuner(Workbench& bench, const Host& host) : bench_(bench), host_(host) {}

  Plan plan(const Request& request) {
    return bench_.assembled(request, [this](const Request& trial, const std::string& name,
                                            std::span<const Int> candidates) {
      return fastest(trial, name, candidates);
    });
  }

  // The less the better. A plan that fits in memory beats any that does not.
  [[nodiscard]] std::pair<Int, Int> cost(const Request& request, const Plan& plan) const {
    if (const Int lacking = words_lacking(request, plan); lacking > 0) return {lacking, 0};
    const auto poll = [&] { host_.poll(0); };
    return {0, time_program(plan.program, request.machine, request.max_cycles, poll).total.cycles};
  }

 private:
  Int fastest(Request request, const std::string& name, std::span<const Int> candidates) {
    constexpr Int most_trials = 2000;
    if (trials_ == 0) {
      const Int steps = 3 * most_assembly_work(request.machine.nodes);
      bench_.limit_work(steps, fmt::format("the trials of fastest() take more than {} steps to "
                                           "assemble; try fewer values",
                                           steps));
    }
    trials_ += std::ssize(candidates);
    if (trials_ > most_trials) {
      throw input_error("fastest() may try {} values in all", most_trials)
          .about(Error::Topic::endless);
    }
    std::optional<std::pair<std::pair<Int, Int>, Int>> best;
    for (const Int candidate : candidates) {
      request.parameters[name] = std::to_string(candidate);
      const auto trial = tried([&] { return std::pair(cost(request, plan(request)), candidate); });
      if (trial && (!best || trial < best)) best = trial;
    }
    // If none works, going on with the first shows why.
    return best ? best->second : candidates.front();
  }

  Workbench& bench_;
  const Host& host_;
  Int trials_ = 0;
};

}  // namespace

Plan tuned_plan(Workbench& bench, const Request& request, const Host& host) {
  Tuner tuner(bench, host);
  Plan best = tuner.plan(request);
  if (!block_is_open(request, best)) return best;

  // The default size follows the block, so the size is held.
  Request trial = request;
  trial.size.clear();
  for (const auto& size : best.problem.size.named) trial.size.push_back(size.second);
  auto least = tried([&] { return tuner.cost(request, best); });
  for (trial.block = best.problem.block - 1; trial.block > 0; --*trial.block) {
    tried([&] {
      bench.limit_work(std::numeric_limits<Int>::max(), "");
      Plan plan = Tuner(bench, host).plan(trial);
      const std::pair cost = tuner.cost(trial, plan);
      if (least && cost >= least) return false;
      least = cost;
      best = std::move(plan);
      return true;
    });
  }
  best.block_tuned = true;
  return best;
}

std::optional<Int> largest_fitting_size(Workbench& bench, Request request, Int size) {
  constexpr Int most_work = 6'000'000;
  bench.limit_work(most_work, "");
  const Workbench::Chooser first_fitting = [&](Request trial, const std::string& name,
                                               std::span<const Int> candidates) {
    for (const Int candidate : candidates) {
      trial.parameters[name] = std::to_string(candidate);
      const auto plan = tried([&] { return bench.assembled(trial, first_fitting); });
      if (plan && words_lacking(trial, *plan) == 0) return candidate;
    }
    return candidates.front();
  };
  request.inputs.clear();
  // Of all blocks, the least needs the least padding.
  const auto fits = [&](Int edge) {
    Request trial = request;
    trial.size = {edge};
    auto plan = tried([&] { return bench.assembled(trial, first_fitting); });
    if (plan && words_lacking(trial, *plan) > 0 && block_is_open(trial, *plan)) {
      trial.block = 1;
      plan = tried([&] { return bench.assembled(trial, first_fitting); });
    }
    return plan && words_lacking(trial, *plan) == 0;
  };
  try {
    if (!fits(1)) return 0;
    Int low = 1;
    for (Int high = size; high - low > 1;) {
      const Int middle = (low + high) / 2;
      (fits(middle) ? low : high) = middle;
    }
    return low;
  } catch (const Error& error) {
    if (error.kind == Error::Kind::stopped) throw;
    return std::nullopt;
  }
}

}  // namespace ringsim
