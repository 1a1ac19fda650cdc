#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

// Compiles a function, and all it calls, once per instruction set; the loader picks one for the
// CPU. Lanes are always eight wide and added in a fixed order, so every version gives the same
// bits. The sanitizers cannot start under a loader that runs such code.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define DRSDDP_FOR_EACH_CPU \
  __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define DRSDDP_FOR_EACH_CPU
#endif

namespace drsddp::lp {

inline constexpr int kLanes = 8;

constexpr int padded(int size) { return (size + kLanes - 1) / kLanes * kLanes; }

/// Eight doubles that may stand at any multiple of kLanes in an AlignedVector.
using Lanes = double __attribute__((vector_size(kLanes * sizeof(double)), may_alias));

inline Lanes& lanes(double* at) { return *reinterpret_cast<Lanes*>(at); }
inline const Lanes& lanes(const double* at) { return *reinterpret_cast<const Lanes*>(at); }

inline double sum_of(const Lanes& v) {
  return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

template <typename Value>
struct AlignedAllocator {
  using value_type = Value;
  static constexpr std::align_val_t kAlignment{kLanes * sizeof(double)};

  AlignedAllocator() = default;
  template <typename Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}
  Value* allocate(std::size_t size) {
    return static_cast<Value*>(::operator new(size * sizeof(Value), kAlignment));
  }
  void deallocate(Value* data, std::size_t /*size*/) { ::operator delete(data, kAlignment); }
  bool operator==(const AlignedAllocator&) const = default;
};

using AlignedVector = std::vector<double, AlignedAllocator<double>>;

/// target += factor * source, over a padded size.
inline void add_multiple(double* target, double factor, const double* source, int size) {
  for (int i = 0; i < size; i += kLanes) lanes(target + i) += factor * lanes(source + i);
}

inline double dot(const double* a, const double* b, int size) {
  Lanes sum{};
  for (int i = 0; i < size; i += kLanes) sum += lanes(a + i) * lanes(b + i);
  return sum_of(sum);
}

/// Carries an index in the last bits of a positive number, so that a plain vector minimum or
/// maximum finds both, and breaks ties the same way on every CPU.
class IndexTag {
 public:
  explicit IndexTag(int size) : mask_(std::bit_ceil(static_cast<std::uint64_t>(size)) - 1) {}
  double attach(double value, std::uint64_t index) const {
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) & ~mask_) | index);
  }
  int index(double tagged) const {
    return static_cast<int>(std::bit_cast<std::uint64_t>(tagged) & mask_);
  }

 private:
  std::uint64_t mask_;
};

}  // namespace drsddp::lp
