#pragma once

namespace drsddp::sddp {

/// Part of every random key, so that no two uses of one seed share their draws.
enum class Stream { forward = 1, restart, gap, simulation, upper_bound, noise_range };

}  // namespace drsddp::sddp
