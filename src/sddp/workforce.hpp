#pragma once

#include <memory>
#include <vector>

#include "base/bytes.hpp"
#include "base/worker_pool.hpp"
#include "drsddp/sddp/options.hpp"
#include "lp/solver.hpp"

namespace drsddp::sddp {

/// The threads of this process and of the rest of its cluster, each with a solver. A task begins
/// by starting its solver from a basis, so its result does not depend on who runs it.
class Workforce {
 public:
  static constexpr int kAnyNumber = 1 << 30;

  /// No more than `most_tasks` threads are started.
  Workforce(const SolverOptions& options, int most_tasks, Cluster* cluster = nullptr);

  int threads() const { return pool_.workers(); }
  /// For work on the calling thread, outside `map`.
  lp::Solver& solver() { return *solvers_.front(); }

  /// Returns `task(i, solver)` for each i, computed by this process's threads. The calling one
  /// first does `meanwhile`, if that is set.
  template <typename Result, typename Task>
  std::vector<Result> map_here(int tasks, const Task& task,
                               const std::function<void()>& meanwhile = {}) {
    std::vector<Result> results(tasks);
    pool_.run(
        tasks, [&](int i, int worker) { results[i] = task(i, *solvers_[worker]); }, meanwhile);
    return results;
  }

  /// Calls `task(i)` for each i, on this process's threads.
  template <typename Task>
  void for_each_here(int tasks, const Task& task) {
    pool_.run(tasks, [&](int i, int /*worker*/) { task(i); });
  }

  /// As `map_here`, shared among the cluster; every process gets every result. A task reports
  /// failure in its result, since an exception would leave the other processes waiting.
  template <typename Result, typename Task>
  std::vector<Result> map(int tasks, const Task& task) {
    if (cluster_ == nullptr) return map_here<Result>(tasks, task);
    const int first = tasks * cluster_->rank() / cluster_->size();
    const int end = tasks * (cluster_->rank() + 1) / cluster_->size();
    base::ByteWriter writer;
    writer(map_here<Result>(end - first,
                            [&](int i, lp::Solver& solver) { return task(first + i, solver); }));
    std::vector<Result> results;
    for (const std::string& bytes : cluster_->all_gather(writer.bytes())) {
      std::vector<Result> part;
      base::ByteReader{bytes}(part);
      std::move(part.begin(), part.end(), std::back_inserter(results));
    }
    return results;
  }

  /// Whether any process says so. All must ask together, as they must for `counts`.
  bool any(bool here);
  SolveCounts counts();

 private:
  Cluster* cluster_;
  base::WorkerPool pool_;
  std::vector<std::unique_ptr<lp::Solver>> solvers_;
};

}  // namespace drsddp::sddp
