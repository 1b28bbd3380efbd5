// Runs requests on the host's threads, with progress and Ctrl-C.
#pragma once

#include <string>

#include "sim/front/terminal/terminal.hpp"
#include "sim/front/terminal/thread_pool.hpp"
#include "sim/task/run/run.hpp"

namespace ringsim {

class Runner {
 public:
  explicit Runner(int threads);

  // Also refuses a full run that the host has no memory for.
  Plan plan(const Request& request);
  Outcome run(const Request& request, const Plan& plan);
  // Shows the progress of other work that goes through a run's instructions with host().
  void busy(std::string activity, Int instructions, const std::function<void()>& work);

  [[nodiscard]] const Host& host() const { return host_; }

 private:
  InterruptGuard guard_;
  ThreadPool pool_;
  Progress progress_;
  Host host_;
  std::string activity_;
  Int instructions_ = 0;  // of the execution under way, or 0
};

}  // namespace ringsim
