#pragma once

#include <string>
#include <string_view>

#include "drsddp/base/errors.hpp"

/// All that the program prints. Each call writes whole lines and adds the last line end. Control
/// characters are shown as escapes, so that users' text cannot drive the terminal.
namespace drsddp::app::console {

/// Drops progress, status and notes from now on.
void be_quiet();

/// Drops all but errors, for a process that only assists another.
void be_silent();

/// To stdout: what the command was run for.
void result(std::string_view text);

/// To stderr: how the work is going.
void progress(std::string_view text);

/// A line that the next output overwrites, shown only on a terminal. It may be called often.
void status(std::string_view text);

void note(std::string_view text);
void warning(std::string_view text);
void error(std::string_view text);
/// A warning that even a silent process prints.
void say_aside(std::string_view text);

/// Prints the notes and warnings, then throws base::InputError if there is any error. Of many
/// findings in one file, the first are listed and the rest counted.
void report(const base::Diagnostics& diagnostics);
void report(const base::InputError& failure);

/// Whether every result so far reached stdout, or a reader that has stopped listening.
bool results_were_written();

/// "$417,912,345", with cents below $1,000.
std::string dollars(double amount);

/// A share as "0.153%".
std::string percent(double share);

/// `text` with spaces before it, or after it if `width` is negative, to fill that many characters.
std::string padded(std::string_view text, int width);

}  // namespace drsddp::app::console
