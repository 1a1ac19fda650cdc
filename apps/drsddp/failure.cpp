#include "failure.hpp"

#include <new>

#include "base/text.hpp"
#include "console.hpp"
#include "drsddp/base/errors.hpp"
#include "store/policy_folder.hpp"
#include "text/files.hpp"

namespace drsddp::app {
namespace {

constexpr int kExitDone = 0;
constexpr int kExitNotWritten = 1;
constexpr int kExitInternalError = 1;
constexpr int kExitBadInput = 2;
constexpr int kExitNotSolved = 3;
constexpr int kExitInterrupted = 130;

int fail_with(int exit_code, std::string_view message) {
  console::error(message);
  return exit_code;
}

}  // namespace

int exit_code_of(const std::function<void()>& work) {
  try {
    work();
    if (!console::results_were_written()) throw base::WriteError("cannot write to stdout.");
    return kExitDone;
  } catch (const base::InputError& error) {
    console::report(error);
    return kExitBadInput;
  } catch (const Interrupted& interruption) {
    console::warning(interruption.what());
    return kExitInterrupted;
  } catch (const base::SolveError& error) {
    return fail_with(kExitNotSolved, error.what());
  } catch (const base::WriteError& error) {
    return fail_with(kExitNotWritten, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail_with(kExitNotWritten,
                     base::concat(error.path1().string(), ": ", error.code().message(), '.'));
  } catch (const std::bad_alloc&) {
    return fail_with(kExitInternalError, "out of memory.");
  } catch (const std::exception& error) {
    return fail_with(kExitInternalError, base::concat("internal error: ", error.what()));
  }
}

void saving_failed_lp(const std::filesystem::path& folder, const std::function<void()>& work) {
  try {
    work();
  } catch (const base::SolveError& failure) {
    if (failure.mps().empty()) throw;
    const std::filesystem::path file = folder / io::kFailedLpFile;
    try {
      io::write_file(file, failure.mps());
    } catch (const base::WriteError& error) {
      throw base::SolveError(base::concat(failure.what(), "\nThe LP is not saved: ", error.what()));
    }
    throw base::SolveError(base::concat(failure.what(), "\nThe LP is saved as ", file.string()));
  }
}

}  // namespace drsddp::app
