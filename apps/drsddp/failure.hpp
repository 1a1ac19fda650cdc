#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>

namespace drsddp::app {

/// The user stopped the run, and what had been done is saved. The message says how to go on.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs `work`, prints whatever it throws, and returns the exit code.
int exit_code_of(const std::function<void()>& work);

/// Runs `work`. If that throws a base::SolveError, saves its LP in `folder` as MPS and throws it on
/// with the file named.
void saving_failed_lp(const std::filesystem::path& folder, const std::function<void()>& work);

}  // namespace drsddp::app
