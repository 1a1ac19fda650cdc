#include "store/frames.hpp"

#include <cstdint>
#include <cstring>

#include "base/text.hpp"
#include "store/fingerprint.hpp"

namespace drsddp::io {
namespace {

constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

std::string word_bytes(std::uint64_t word) {
  return {reinterpret_cast<const char*>(&word), kWordBytes};
}

std::string checksum_bytes(std::string_view payload) {
  return word_bytes(Fingerprint().add(payload).value());
}

}  // namespace

std::string framed(std::string_view payload) {
  return base::concat(word_bytes(payload.size()), payload, checksum_bytes(payload));
}

std::optional<std::string_view> take_frame(std::string_view& bytes) {
  if (bytes.size() < 2 * kWordBytes) return std::nullopt;
  std::uint64_t size = 0;
  std::memcpy(&size, bytes.data(), kWordBytes);
  if (size > bytes.size() - 2 * kWordBytes) return std::nullopt;
  const std::string_view payload = bytes.substr(kWordBytes, size);
  if (bytes.substr(kWordBytes + size, kWordBytes) != checksum_bytes(payload)) return std::nullopt;
  bytes.remove_prefix(size + 2 * kWordBytes);
  return payload;
}

}  // namespace drsddp::io
