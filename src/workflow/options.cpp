#include "workflow/options.hpp"

#include <charconv>

#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::workflow {

io::Override ShortForm::set_to(const std::string& value) const {
  if (std::string_view(type) != "DIR") return {key, value, option};
  // Quotes keep a path such as `1.0` or `a: b` from being read as anything but text.
  return {key, base::concat('\'', io::replaced(value, "'", "''"), '\''), option};
}

int CountOption::parse(const std::string& text) const {
  constexpr int kMost = 1'000'000;
  int count = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result read = std::from_chars(text.data(), end, count);
  if (read.ec != std::errc() || read.ptr != end || count < least || count > kMost) {
    throw base::InputError({option}, base::concat("'", text, "' is not allowed"),
                           base::concat("Give a whole number from ", least, " to ", kMost));
  }
  return count;
}

}  // namespace drsddp::workflow
