#include "support/program.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

namespace drsddp::testing {
namespace {

bool redirect(int descriptor, const char* file, int flags) {
  const int opened = open(file, flags | O_CLOEXEC);
  return opened >= 0 && dup2(opened, descriptor) >= 0;
}

bool limit_file_size(const std::optional<std::uintmax_t>& bytes) {
  if (!bytes) return true;
  const rlimit limit{*bytes, *bytes};
  return setrlimit(RLIMIT_FSIZE, &limit) == 0;
}

}  // namespace

std::filesystem::path program_path() { return DRSDDP_PROGRAM_PATH; }

std::ostream& operator<<(std::ostream& stream, const ProgramRun& run) {
  return stream << "exit code " << run.exit_code << "\nstdout:\n"
                << run.out << "stderr:\n"
                << run.err;
}

Process::Process(const Launch& launch) {
  const std::filesystem::path out = captured_.write("out", "");
  const std::filesystem::path err = captured_.write("err", "");
  std::vector<std::string> words = launch.command;
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot start " + words.front());
  if (id_ > 0) return;
  if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
      redirect(STDOUT_FILENO, out.c_str(), O_WRONLY) &&
      redirect(STDERR_FILENO, err.c_str(), O_WRONLY) && limit_file_size(launch.file_size_limit) &&
      (launch.directory.empty() || chdir(launch.directory.c_str()) == 0)) {
    execvp(argv.front(), argv.data());
  }
  _exit(127);
}

Process::~Process() {
  if (id_ <= 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::send_signal(int signal) const {
  if (id_ > 0) kill(id_, signal);
}

ProgramRun Process::wait() {
  int status = 0;
  rusage usage{};
  if (id_ <= 0 || wait4(id_, &status, 0, &usage) != id_) {
    throw std::runtime_error("there is no process to wait for");
  }
  id_ = -1;
  return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          .out = read_bytes(captured_.path() / "out"),
          .err = read_bytes(captured_.path() / "err"),
          .peak_memory_mb = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

Launch drsddp_launch(const std::vector<std::string>& arguments,
                     const std::filesystem::path& directory) {
  Launch launch{.command = {program_path()}, .directory = directory};
  launch.command.insert(launch.command.end(), arguments.begin(), arguments.end());
  return launch;
}

ProgramRun run_drsddp(const std::vector<std::string>& arguments,
                      const std::filesystem::path& directory) {
  return Process(drsddp_launch(arguments, directory)).wait();
}

}  // namespace drsddp::testing
