#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace drsddp::base {

/// Packs numbers, vectors of them, and structs that list their members in a static
/// `fields(self, archive)`, in this machine's byte order.
class ByteWriter {
 public:
  template <typename... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }
  const std::string& bytes() const { return bytes_; }

 private:
  template <typename Value>
  void put(const Value& value) {
    if constexpr (std::is_scalar_v<Value>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      Value::fields(value, *this);
    }
  }

  template <typename Item>
  void put(const std::vector<Item>& items) {
    put(static_cast<std::uint32_t>(items.size()));
    if constexpr (std::is_scalar_v<Item>) {
      bytes_.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
    } else {
      for (const Item& item : items) put(item);
    }
  }

  std::string bytes_;
};

/// The inverse of ByteWriter. Throws std::out_of_range if the bytes run out.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

 private:
  void require(std::size_t size) const {
    if (size > rest_.size()) throw std::out_of_range("packed data ends early");
  }

  template <typename Value>
  void get(Value& value) {
    if constexpr (std::is_scalar_v<Value>) {
      require(sizeof value);
      std::memcpy(&value, rest_.data(), sizeof value);
      rest_.remove_prefix(sizeof value);
    } else {
      Value::fields(value, *this);
    }
  }

  template <typename Item>
  void get(std::vector<Item>& items) {
    std::uint32_t size = 0;
    get(size);
    require(size);
    items.resize(size);
    for (Item& item : items) get(item);
  }

  std::string_view rest_;
};

}  // namespace drsddp::base
