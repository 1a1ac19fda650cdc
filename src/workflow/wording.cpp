#include "workflow/wording.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace drsddp::workflow {

std::string Wording::money(double amount) const {
  const double size = std::abs(amount);
  std::array<char, 320> buffer{};  // The largest double has 309 digits.
  std::string digits(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), size,
                                                  std::chars_format::fixed, size < 1000 ? 2 : 0)
                                        .ptr);
  for (std::size_t end = std::min(digits.find('.'), digits.size()); end > 3; end -= 3) {
    digits.insert(end - 3, 1, ',');
  }
  const bool is_word =
      !currency.empty() && std::isalnum(static_cast<unsigned char>(currency.back())) != 0;
  return base::concat(amount <= -0.005 ? "-" : "", currency, is_word ? " " : "", digits);
}

std::string Wording::stages(int count) const {
  return base::concat(count, ' ', calendar->stage_word, count == 1 ? "" : "s");
}

}  // namespace drsddp::workflow
