#pragma once

#include <memory>

#include "workflow/options.hpp"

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
std::unique_ptr<workflow::Processes> join_cluster();

}  // namespace drsddp::app
