#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace drsddp::testing {

/// The built drsddp.
std::filesystem::path program_path();

struct ProgramRun {
  int exit_code = 0;  ///< Minus the signal's number, if one ended the process.
  std::string out;
  std::string err;
  double peak_memory_mb = 0;
};

/// For `ASSERT_EQ(run.exit_code, 0) << run`.
std::ostream& operator<<(std::ostream& stream, const ProgramRun& run);

struct Launch {
  std::vector<std::string> command;  ///< The first word is a path, or is looked up on PATH.
  std::filesystem::path directory;   ///< Where to run; empty is here.
  std::optional<std::uintmax_t> file_size_limit;  ///< In bytes: a stand-in for a full disk.
};

/// A child process with its output captured. It is killed if it outlives this object.
class Process {
 public:
  explicit Process(const Launch& launch);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send_signal(int signal) const;
  ProgramRun wait();

 private:
  ScratchDir captured_;
  int id_ = -1;
};

/// drsddp with these arguments.
Launch drsddp_launch(const std::vector<std::string>& arguments,
                     const std::filesystem::path& directory = {});

/// Runs drsddp to its end.
ProgramRun run_drsddp(const std::vector<std::string>& arguments,
                      const std::filesystem::path& directory = {});

}  // namespace drsddp::testing
