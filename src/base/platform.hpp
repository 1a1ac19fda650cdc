#pragma once

// The only calls that are Linux's own. All other code keeps to standard C++, POSIX and flock().
namespace drsddp::base {

/// The cores that this process is allowed to run on, which a batch system may limit.
int available_cores();

/// The most that this process has held. Unlike getrusage, it does not count the one that launched
/// it.
double peak_memory_mb();

}  // namespace drsddp::base
