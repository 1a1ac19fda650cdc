#include "sddp/workforce.hpp"

#include <algorithm>

#include "base/platform.hpp"

namespace drsddp::sddp {
namespace {

template <typename Counts, typename Archive>
void count_fields(Counts& counts, Archive&& archive) {
  archive(counts.kernel_solves, counts.clp_solves, counts.kernel_rejections, counts.clp_retries,
          counts.pivots);
}

int threads_for(const SolverOptions& options, int most_tasks, const Cluster* cluster) {
  const int processes = cluster == nullptr ? 1 : cluster->size();
  const int wanted = options.threads > 0 ? options.threads : base::available_cores();
  return std::clamp((most_tasks + processes - 1) / processes, 1, wanted);
}

}  // namespace

Workforce::Workforce(const SolverOptions& options, int most_tasks, Cluster* cluster)
    : cluster_(cluster != nullptr && cluster->size() > 1 ? cluster : nullptr),
      pool_(threads_for(options, most_tasks, cluster)) {
  for (int worker = 0; worker < pool_.workers(); ++worker) {
    solvers_.push_back(std::make_unique<lp::Solver>(options.kernel));
  }
}

bool Workforce::any(bool here) {
  if (cluster_ == nullptr) return here;
  const std::vector<std::string> votes = cluster_->all_gather(here ? "y" : "n");
  return std::ranges::find(votes, "y") != votes.end();
}

SolveCounts Workforce::counts() {
  SolveCounts here;
  for (const std::unique_ptr<lp::Solver>& solver : solvers_) here += solver->counts();
  if (cluster_ == nullptr) return here;
  base::ByteWriter writer;
  count_fields(here, writer);
  SolveCounts everywhere;
  for (const std::string& bytes : cluster_->all_gather(writer.bytes())) {
    SolveCounts part;
    count_fields(part, base::ByteReader{bytes});
    everywhere += part;
  }
  return everywhere;
}

}  // namespace drsddp::sddp
