// The threads that a front end lends to the core.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace ringsim {

// The cores that this process may use.
int host_cores();

// As many of the wanted threads as leave the run its memory. Under a limit on address space (ulimit
// -v) each takes a stack's worth of it, and the allocator is told to reserve less for them.
int affordable_threads(int wanted);

class ThreadPool {
 public:
  // The calling thread is one of them. The others start when there is first work for them.
  explicit ThreadPool(int threads) : threads_(threads) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  // As Host::parallel.
  void run(int count, const std::function<void(int)>& work);

 private:
  void serve();
  void work_off(std::unique_lock<std::mutex>& lock);

  int threads_;
  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  const std::function<void(int)>* work_ = nullptr;
  int count_ = 0;
  int taken_ = 0;
  int done_ = 0;
  bool closing_ = false;
};

}  // namespace ringsim
