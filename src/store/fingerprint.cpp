#include "store/fingerprint.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace drsddp::io {

static_assert(std::endian::native == std::endian::little, "Stored words are little-endian");

Fingerprint& Fingerprint::add_word(std::uint64_t word) {
  // Every step can be undone, so a change in one word always changes the result.
  state_ = ((state_ ^ word) + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
  state_ = (state_ ^ (state_ >> 32)) * 0x94D049BB133111EB;
  state_ ^= state_ >> 29;
  return *this;
}

Fingerprint& Fingerprint::add(double number) {
  return add_word(number == 0 ? 0 : std::bit_cast<std::uint64_t>(number));
}

Fingerprint& Fingerprint::add(std::span<const double> numbers) {
  for (const double number : numbers) add(number);
  return add_word(numbers.size());
}

Fingerprint& Fingerprint::add(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(std::uint64_t)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data() + at, std::min(sizeof word, bytes.size() - at));
    add_word(word);
  }
  return add_word(bytes.size());
}

std::string Fingerprint::text() const {
  std::string digits;
  for (int shift = 60; shift >= 0; shift -= 4) digits += "0123456789abcdef"[(state_ >> shift) & 15];
  return digits;
}

}  // namespace drsddp::io
