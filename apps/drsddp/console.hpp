#pragma once

#include <span>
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

void warning(std::string_view text);
void error(std::string_view text);
/// A warning that even a silent process prints.
void say_aside(std::string_view text);

/// Of many findings in one file, the first are listed and the rest counted.
void notes(std::span<const base::Diagnostic> findings);
void warnings(std::span<const base::Diagnostic> findings);
void errors(std::span<const base::Diagnostic> findings);

/// Whether every result so far reached stdout, or a reader that has stopped listening.
bool results_were_written();

/// "2.31 s".
std::string seconds_text(double seconds);

/// `text` with spaces before it, or after it if `width` is negative, to fill that many characters.
std::string padded(std::string_view text, int width);

/// `text`, ending in "..." if it would take more than `bytes`.
std::string shortened(const std::string& text, std::size_t bytes);

}  // namespace drsddp::app::console
