#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace drsddp::io {

/// A 64-bit digest that shows accidental change. Saved policies hold its values, so what it
/// computes must never change.
class Fingerprint {
 public:
  Fingerprint& add_word(std::uint64_t word);
  Fingerprint& add(double number);  ///< The two zeros are one number.
  Fingerprint& add(std::span<const double> numbers);
  Fingerprint& add(std::string_view bytes);

  std::uint64_t value() const { return state_; }
  std::string text() const;  ///< Sixteen hexadecimal digits.

 private:
  std::uint64_t state_ = 0;
};

}  // namespace drsddp::io
