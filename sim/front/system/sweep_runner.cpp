// Runs the points of a sweep side by side, and hands back their outcomes in order.
#include <algorithm>
#include <atomic>
#include <functional>
#include <map>
#include <shared_mutex>

#include "sim/front/system/system_front.hpp"
#include "sim/io/host_memory.hpp"
#include "sim/task/run/run.hpp"

namespace ringsim {
namespace {

// A full run that needs more has the host to itself, so a sweep needs little more memory than its
// largest point does.
constexpr Int small_run_bytes = Int{32} << 20;

// How many rows may wait for a slow one before them.
constexpr Int most_waiting_rows = 1024;

class SweepRunner {
 public:
  SweepRunner(Int size, const FrontEnd::PointWork& work, SystemFront& front)
      : size_(size), work_(work), front_(front), whole_host_(front.host()) {}
  SweepRunner(const SweepRunner&) = delete;
  SweepRunner& operator=(const SweepRunner&) = delete;

  ~SweepRunner() {
    {
      const std::lock_guard lock(mutex_);
      abandoned_ = true;
    }
    front_.clear_progress();
    taken_one_.notify_all();
    for (std::thread& worker : workers_) worker.join();
  }

  void run() {
    start_workers();
    for (std::unique_lock lock(mutex_); taken_ < size_;) {
      finished_one_.wait_for(lock, std::chrono::milliseconds(50),
                             [this] { return ready_.contains(taken_) || failure_; });
      if (failure_) std::rethrow_exception(failure_);
      const auto next = ready_.extract(taken_);
      if (next) ++taken_;
      const Int done = taken_ + std::ssize(ready_);
      lock.unlock();
      if (next) {
        taken_one_.notify_one();
        front_.clear_progress();
        next.mapped()();
      }
      front_.stop_if_asked();
      front_.show_progress(fmt::format("{} of {} points", done, size_),
                           static_cast<double>(done) / static_cast<double>(size_));
      lock.lock();
    }
  }

 private:
  void start_workers() {
    const Int affordable = std::max<Int>(1, free_host_memory().bytes / (8 * small_run_bytes));
    try {
      while (std::ssize(workers_) < std::min({Int{whole_host_.threads}, size_, affordable})) {
        workers_.emplace_back([this] { work(); });
      }
    } catch (const std::system_error&) {
      if (workers_.empty()) throw fault("the host grants no thread to run the sweep on");
    }
  }

  void work() {
    std::unique_lock lock(mutex_);
    try {
      while (true) {
        taken_one_.wait(lock,
                        [this] { return abandoned_ || started_ < taken_ + most_waiting_rows; });
        if (abandoned_ || started_ == size_) return;
        const Int place = started_++;
        lock.unlock();
        auto row = work_(place, std::bind_front(&SweepRunner::report_of, this));
        lock.lock();
        ready_.emplace(place, std::move(row));
        finished_one_.notify_one();
      }
    } catch (...) {
      if (!lock) lock.lock();
      failure_ = std::current_exception();
    }
  }

  Report report_of(const Request& request, std::vector<std::string>& warnings) {
    Host host;
    host.poll = [this](Int /*instructions*/) {
      front_.stop_if_asked();
      if (abandoned_) throw Error(Error::Kind::stopped, "interrupted");
    };
    const Plan plan = make_plan(request, host);
    warnings = plan.program.warnings;
    if (request.timing_only) return run_plan(request, plan, host).report;
    const Int bytes = host_bytes(plan);
    if (bytes <= small_run_bytes) {
      const std::shared_lock with_others(host_memory_);
      return run_plan(request, plan, host).report;
    }
    const std::lock_guard alone(host_memory_);
    require_host_memory(bytes, "with --full, this run");
    host.threads = whole_host_.threads;
    host.parallel = whole_host_.parallel;
    return run_plan(request, plan, host).report;
  }

  Int size_;
  const FrontEnd::PointWork& work_;
  SystemFront& front_;
  const Host& whole_host_;  // for the run that is alone
  std::shared_mutex host_memory_;
  std::vector<std::thread> workers_;
  std::atomic<bool> abandoned_ = false;

  std::mutex mutex_;  // for all below
  std::condition_variable finished_one_;
  std::condition_variable taken_one_;
  Int started_ = 0;
  Int taken_ = 0;
  std::map<Int, std::function<void()>> ready_;  // by their place in the shard
  std::exception_ptr failure_;
};

}  // namespace

// Ctrl-C throws, after the outcomes that were ready.
void SystemFront::each_point(Int count, const PointWork& work) {
  SweepRunner(count, work, *this).run();
}

}  // namespace ringsim
