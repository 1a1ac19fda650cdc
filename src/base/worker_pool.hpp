#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace drsddp::base {

/// Threads that stay alive between batches of tasks, because a batch can be shorter than the time
/// it takes to wake one.
class WorkerPool {
 public:
  using Task = std::function<void(int task, int worker)>;

  /// The caller counts as worker 0.
  explicit WorkerPool(int workers);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  int workers() const { return static_cast<int>(threads_.size()) + 1; }

  /// Runs tasks 0 to `tasks` - 1, then rethrows the exception of the first that threw, if any.
  /// The caller does `meanwhile` before it joins in. If that throws, no further task is begun.
  void run(int tasks, const Task& task, const std::function<void()>& meanwhile = {});

 private:
  void serve(int worker);
  void take_tasks(int worker);
  void fail(int task);
  void stop();

  const Task* task_ = nullptr;
  int tasks_ = 0;
  alignas(64) std::atomic<int> unclaimed_ = 0;  ///< Negative tells the threads to end.
  alignas(64) std::atomic<int> unfinished_ = 0;
  alignas(64) std::mutex failure_mutex_;
  std::exception_ptr failure_;
  int failed_task_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace drsddp::base
