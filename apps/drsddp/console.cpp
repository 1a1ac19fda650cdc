#include "console.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <memory>

#include "base/text.hpp"

namespace drsddp::app::console {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

bool stderr_is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

spdlog::logger make_logger(const char* pattern) {
  const bool coloured = stderr_is_terminal() && std::getenv("NO_COLOR") == nullptr;
  spdlog::logger logger("", std::make_shared<spdlog::sinks::stderr_color_sink_mt>(
                                coloured ? spdlog::color_mode::always : spdlog::color_mode::never));
  logger.set_pattern(pattern);
  return logger;
}

struct Streams {
  spdlog::logger plain = make_logger("%v");
  spdlog::logger labelled = make_logger("%^%l:%$ %v");
  bool redraws = stderr_is_terminal();
  bool status_shown = false;
  std::chrono::steady_clock::time_point status_time;
  bool result_lost = false;
};

Streams& streams() {
  static Streams instance;
  return instance;
}

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// Escapes the C0 and C1 control characters, other than the line end.
std::string harmless(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_c1 = text[at] == '\xC2' && at + 1 < text.size() &&
                       (static_cast<unsigned char>(text[at + 1]) & 0xE0) == 0x80;
    if (is_c1) ++at;
    const auto byte = static_cast<unsigned char>(text[at]);
    if (is_c1 || byte == 0x7F || (byte < 0x20 && byte != '\n')) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += text[at];
    }
  }
  return shown;
}

void erase_status() {
  if (streams().status_shown) std::fputs(kEraseLine, stderr);
  streams().status_shown = false;
}

void log_line(spdlog::logger& logger, spdlog::level::level_enum level, std::string_view text) {
  erase_status();
  const std::string line = harmless(text);
  logger.log(level, spdlog::string_view_t(line));
}

/// The whole characters within the first `bytes`.
std::string_view start_of(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && continues_character(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

/// A status line that wrapped could not be erased.
std::string fitted_to_terminal(std::string_view line) {
  winsize window{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  return std::string(start_of(line.substr(0, line.find('\n')), known ? window.ws_col - 1U : 79U));
}

void note(std::string_view text) { progress(base::concat("note: ", text)); }

/// Prints at most `most` findings of a file, and `most_alike` with one remedy so that a flood of
/// one kind does not hide the others. The rest are counted.
void list_findings(std::span<const base::Diagnostic> findings, int most, int most_alike,
                   void (*print)(std::string_view)) {
  std::map<std::pair<std::string, std::string>, int> alike;
  std::map<std::string, int> shown;
  std::map<std::string, int> unlisted;
  for (const base::Diagnostic& each : findings) {
    const std::string& file = each.where.file;
    if (++alike[{file, each.remedy}] <= most_alike && ++shown[file] <= most) {
      print(base::describe(each));
    } else {
      ++unlisted[file];
    }
  }
  for (const auto& [file, count] : unlisted) {
    print(base::describe({{file}, base::concat("and ", count, " more, not listed")}));
  }
}

}  // namespace

void be_quiet() {
  streams().plain.set_level(spdlog::level::off);
  streams().redraws = false;
}

void be_silent() {
  be_quiet();
  streams().labelled.set_level(spdlog::level::err);
}

void result(std::string_view text) {
  if (!streams().labelled.should_log(spdlog::level::warn)) return;
  erase_status();
  const std::string line = harmless(text) + '\n';
  const bool written = std::fputs(line.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
  if (!written && errno != EPIPE) streams().result_lost = true;
}

void progress(std::string_view text) { log_line(streams().plain, spdlog::level::info, text); }

void status(std::string_view text) {
  if (!streams().redraws) return;
  const auto now = std::chrono::steady_clock::now();
  if (streams().status_shown && now - streams().status_time < std::chrono::milliseconds(100))
    return;
  std::fputs((kEraseLine + fitted_to_terminal(harmless(text))).c_str(), stderr);
  streams().status_shown = true;
  streams().status_time = now;
}

void warning(std::string_view text) { log_line(streams().labelled, spdlog::level::warn, text); }

void error(std::string_view text) { log_line(streams().labelled, spdlog::level::err, text); }

void say_aside(std::string_view text) {
  std::fputs(base::concat("warning: ", harmless(text), '\n').c_str(), stderr);
}

void notes(std::span<const base::Diagnostic> findings) { list_findings(findings, 25, 25, note); }

void warnings(std::span<const base::Diagnostic> findings) {
  list_findings(findings, 25, 10, warning);
}

void errors(std::span<const base::Diagnostic> findings) {
  list_findings(findings, 100, 100, error);
}

bool results_were_written() { return !streams().result_lost; }

std::string seconds_text(double seconds) { return fmt::format("{:.2f} s", seconds); }

std::string padded(std::string_view text, int width) {
  const auto characters = std::ssize(text) - std::ranges::count_if(text, continues_character);
  const std::string spaces(std::max<std::ptrdiff_t>(0, std::abs(width) - characters), ' ');
  return width < 0 ? base::concat(text, spaces) : base::concat(spaces, text);
}

std::string shortened(const std::string& text, std::size_t bytes) {
  return text.size() <= bytes ? text : base::concat(start_of(text, bytes - 3), "...");
}

}  // namespace drsddp::app::console
