#include "sim/front/terminal/runner.hpp"

#include "sim/io/host_memory.hpp"
#include "sim/task/run/catalog.hpp"

namespace ringsim {

Runner::Runner(int threads) : pool_(threads) {
  host_.threads = threads;
  host_.parallel = [this](int count, const std::function<void(int)>& work) {
    pool_.run(count, work);
  };
  host_.poll = [this](Int executed) {
    stop_if_interrupted();
    const bool known = executed > 0 && executed <= instructions_;
    progress_.show(activity_,
                   known ? static_cast<double>(executed) / static_cast<double>(instructions_) : -1);
  };
}

Plan Runner::plan(const Request& request) {
  activity_ = "assembling " + short_name(request.kernel.name);
  Plan plan = make_plan(request, host_);
  if (!request.timing_only)
    require_host_memory(host_bytes(plan), "without --timing-only, this run");
  progress_.clear();
  return plan;
}

Outcome Runner::run(const Request& request, const Plan& plan) {
  activity_ = "running " + short_name(request.kernel.name);
  Outcome outcome = run_plan(request, plan, host_,
                             [this](const Counts& total) { instructions_ = total.instructions; });
  instructions_ = 0;
  progress_.clear();
  stop_if_interrupted();
  return outcome;
}

void Runner::busy(std::string activity, Int instructions, const std::function<void()>& work) {
  activity_ = std::move(activity);
  instructions_ = instructions;
  work();
  instructions_ = 0;
  progress_.clear();
  stop_if_interrupted();
}

}  // namespace ringsim
