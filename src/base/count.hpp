#pragma once

namespace drsddp::base {

/// A container's size in the type that indexes it here.
template <typename Container>
constexpr int count(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace drsddp::base
