#include "mpi_transport.hpp"

#ifdef DRSDDP_MPI
#include <mpi.h>
#endif

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <limits>
#include <optional>
#include <stdexcept>

#include "drsddp/base/errors.hpp"

namespace drsddp::app {
namespace {

std::optional<int> first_set_variable(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const char* text = std::getenv(name);
    if (text != nullptr) return static_cast<int>(std::strtol(text, nullptr, 10));
  }
  return std::nullopt;
}

#ifdef DRSDDP_MPI
/// A failed MPI call ends the job by itself, so no result needs checking.
class MpiCluster final : public workflow::Processes {
 public:
  MpiCluster() {
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_level_);
    MPI_Comm_rank(MPI_COMM_WORLD, &place_.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &place_.size);
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;
  ~MpiCluster() override {
    if (!abandoned_) MPI_Finalize();
  }

  bool allows_threads() const { return thread_level_ >= MPI_THREAD_FUNNELED; }
  void abandon() override { abandoned_ = true; }
  int rank() const override { return place_.rank; }
  int size() const override { return place_.size; }

  std::vector<std::string> all_gather(const std::string& bytes) override {
    const std::uint64_t own_length = bytes.size();
    std::vector<std::uint64_t> lengths(size());
    MPI_Allgather(&own_length, 1, MPI_UINT64_T, lengths.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
    std::vector<int> counts(size());
    std::vector<int> starts(size());
    std::uint64_t total = 0;
    for (int i = 0; i < size(); ++i) {
      starts[i] = static_cast<int>(total);
      counts[i] = static_cast<int>(lengths[i]);
      total += lengths[i];
    }
    if (total > std::numeric_limits<int>::max())
      throw std::length_error("an MPI message is over 2 GiB");
    std::string all(total, '\0');
    MPI_Allgatherv(bytes.data(), counts[rank()], MPI_BYTE, all.data(), counts.data(), starts.data(),
                   MPI_BYTE, MPI_COMM_WORLD);
    std::vector<std::string> by_rank(size());
    for (int i = 0; i < size(); ++i) by_rank[i] = all.substr(starts[i], counts[i]);
    return by_rank;
  }

 private:
  LaunchPlace place_;
  bool abandoned_ = false;
  int thread_level_ = MPI_THREAD_SINGLE;
};
#endif

}  // namespace

LaunchPlace launch_place() {
  // Slurm's own rank is not used: srun without PMI starts tasks that have nothing to share.
  const std::optional<int> rank =
      first_set_variable({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
  const std::optional<int> size =
      first_set_variable({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"});
  return rank && size ? LaunchPlace{*rank, *size} : LaunchPlace{};
}

#ifdef DRSDDP_MPI
bool built_with_mpi() { return true; }

std::unique_ptr<workflow::Processes> join_cluster() {
  if (launch_place().size <= 1) return nullptr;
  auto cluster = std::make_unique<MpiCluster>();
  if (!cluster->allows_threads()) {
    throw base::InputError({"drsddp"}, "this MPI library does not allow a process to have threads",
                           "Use one that grants MPI_THREAD_FUNNELED, or run drsddp alone");
  }
  if (cluster->rank() != launch_place().rank) {
    throw base::InputError({"drsddp"}, "MPI did not connect this process to the others",
                           "Use the mpirun, or the srun --mpi, that suits this MPI library");
  }
  return cluster;
}
#else
bool built_with_mpi() { return false; }

std::unique_ptr<workflow::Processes> join_cluster() { return nullptr; }
#endif

}  // namespace drsddp::app
