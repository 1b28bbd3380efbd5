#include "sim/front/system/thread_pool.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <system_error>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "sim/commands/options/options.hpp"
#include "sim/io/host_memory.hpp"

namespace ringsim {

int host_cores() {
  int cores = static_cast<int>(std::thread::hardware_concurrency());
#ifdef __linux__
  // A batch system grants a job only some of the machine's cores.
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    cores = CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::clamp<Int>(std::min<Int>(cores, quota_cores()), 1, most_threads));
}

int affordable_threads(int wanted) {
  constexpr rlim_t usual_stack = rlim_t{8} << 20U;
  rlimit space{};
  rlimit stack{};
  if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur == RLIM_INFINITY) return wanted;
  const bool known = getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY;
  const rlim_t share = space.rlim_cur / 32;
#ifdef __GLIBC__
  constexpr rlim_t arena = rlim_t{64} << 20U;
  mallopt(M_ARENA_MAX, static_cast<int>(std::clamp<rlim_t>(share / arena, 1, most_threads)));
#endif
  const rlim_t workers = share / std::max(usual_stack, known ? stack.rlim_cur : 0);
  return static_cast<int>(std::min<rlim_t>(wanted, workers + 1));
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  posted_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::run(int count, const std::function<void(int)>& work) {
  try {
    while (std::ssize(workers_) + 1 < std::min(threads_, count))
      workers_.emplace_back([this] { serve(); });
  } catch (const std::system_error&) {
    threads_ = static_cast<int>(workers_.size()) + 1;  // the host grants no more, so make do
  }
  std::unique_lock lock(mutex_);
  work_ = &work;
  count_ = count;
  taken_ = done_ = 0;
  if (count > 1) posted_.notify_all();
  work_off(lock);
  finished_.wait(lock, [this] { return done_ == count_; });
}

void ThreadPool::serve() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    work_off(lock);
    posted_.wait(lock, [this] { return closing_ || taken_ < count_; });
  }
}

void ThreadPool::work_off(std::unique_lock<std::mutex>& lock) {
  while (taken_ < count_) {
    const int item = taken_++;
    lock.unlock();
    (*work_)(item);
    lock.lock();
    if (++done_ == count_) finished_.notify_one();
  }
}

}  // namespace ringsim
