#pragma once

namespace drsddp::base {

/// The most that this process has held. Unlike getrusage, it does not count the one that launched
/// it.
double peak_memory_mb();

}  // namespace drsddp::base
