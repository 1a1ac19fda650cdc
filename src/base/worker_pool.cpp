#include "base/worker_pool.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace drsddp::base {
namespace {

// Polls for a few milliseconds, offering the core to others, and only then sleeps.
void wait_while_equal(const std::atomic<int>& value, int old) {
  constexpr int kPollsPerYield = 2000;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(3);
  while (std::chrono::steady_clock::now() < deadline) {
    for (int poll = 0; poll < kPollsPerYield; ++poll) {
      if (value.load(std::memory_order_acquire) != old) return;
    }
    std::this_thread::yield();
  }
  value.wait(old);
}

}  // namespace

WorkerPool::WorkerPool(int workers) {
  try {
    for (int worker = 1; worker < workers; ++worker) {
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (...) {
    stop();
    throw;
  }
}

WorkerPool::~WorkerPool() { stop(); }

void WorkerPool::stop() {
  unclaimed_ = -1;
  unclaimed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void WorkerPool::run(int tasks, const Task& task, const std::function<void()>& meanwhile) {
  task_ = &task;
  tasks_ = tasks;
  unfinished_ = tasks;
  unclaimed_ = tasks;
  if (tasks > 1 || meanwhile) unclaimed_.notify_all();
  try {
    if (meanwhile) meanwhile();
  } catch (...) {
    fail(-1);
    unfinished_ -= unclaimed_.exchange(0);
  }
  take_tasks(0);
  for (int left = unfinished_; left > 0; left = unfinished_) wait_while_equal(unfinished_, left);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void WorkerPool::serve(int worker) {
  while (unclaimed_ >= 0) {
    take_tasks(worker);
    wait_while_equal(unclaimed_, 0);
  }
}

void WorkerPool::fail(int task) {
  const std::lock_guard lock(failure_mutex_);
  if (failure_ && task >= failed_task_) return;
  failure_ = std::current_exception();
  failed_task_ = task;
}

void WorkerPool::take_tasks(int worker) {
  for (int left = unclaimed_; left > 0; left = unclaimed_) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    // The batch cannot end while this task is unfinished, so its description is safe to read.
    const int task = tasks_ - left;
    try {
      (*task_)(task, worker);
    } catch (...) {
      fail(task);
    }
    if (--unfinished_ == 0) unfinished_.notify_all();
  }
}

}  // namespace drsddp::base
