#pragma once

#include <memory>

#include "drsddp/sddp/options.hpp"

/// The only user of MPI.
namespace drsddp::app {

bool built_with_mpi();

struct LaunchPlace {
  int rank = 0;
  int size = 1;
};

/// This process's place among those that mpirun or srun started, read without starting MPI.
LaunchPlace launch_place();

/// Starts MPI, which ends with the result; or gives nothing if this process was launched alone or
/// built without MPI. Throws base::InputError if the library cannot serve.
std::unique_ptr<sddp::Cluster> join_cluster();

/// Lets this process exit without waiting for the others, which the launcher then ends.
void abandon_cluster();

}  // namespace drsddp::app
