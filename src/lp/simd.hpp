#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "lp/instruction_set.hpp"

namespace drsddp::lp {

/// Arrays are padded to the widest register, and a sum always has this many partial sums, added in
/// a fixed order. So no result depends on the instruction set.
inline constexpr int kLanes = 8;
inline constexpr std::size_t kAlignmentBytes = kLanes * sizeof(double);

constexpr int padded(int size) { return (size + kLanes - 1) / kLanes * kLanes; }

/// One register of doubles. GCC moves any wider vector through the stack.
template <int kWidth>
struct Register {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent attribute from an alias.
  typedef double Vector __attribute__((vector_size(kWidth * sizeof(double))));
  static Vector& at(double* first) { return *reinterpret_cast<Vector*>(first); }
  static const Vector& at(const double* first) { return *reinterpret_cast<const Vector*>(first); }
};

template <>
struct Register<1> {
  using Vector = double;
  static double& at(double* first) { return *first; }
  static const double& at(const double* first) { return *first; }
};

#ifdef __x86_64__
template <typename Loop>
[[gnu::flatten, gnu::target("avx512dq,avx512vl")]] auto run_on_avx512(Loop loop) {
  return loop.template operator()<8>();
}
template <typename Loop>
[[gnu::flatten, gnu::target("avx2")]] auto run_on_avx2(Loop loop) {
  return loop.template operator()<4>();
}
#endif

/// Calls `loop<kWidth>()`, compiled with all that it calls for the active instruction set.
template <typename Loop>
auto vectorised(const Loop& loop) {
#ifdef __x86_64__
  const InstructionSet set = active_instruction_set.load(std::memory_order_relaxed);
  if (set == InstructionSet::avx2) return run_on_avx2(loop);
  if (set == InstructionSet::avx512) return run_on_avx512(loop);
#endif
  return loop.template operator()<2>();
}

/// The sum of a padded number of terms. `add(sum, i)` adds those from i on to a register.
template <int kWidth, typename Add>
double sum_in_lanes(int size, const Add& add) {
  typename Register<kWidth>::Vector parts[kLanes / kWidth] = {};
  for (int i = 0; i < size; i += kLanes) {
#pragma GCC unroll 4
    for (int part = 0; part < kLanes / kWidth; ++part) add(parts[part], i + part * kWidth);
  }
  const auto v = [&parts](int lane) { return parts[lane / kWidth][lane % kWidth]; };
  return ((v(0) + v(4)) + (v(2) + v(6))) + ((v(1) + v(5)) + (v(3) + v(7)));
}

template <typename Value>
struct AlignedAllocator {
  using value_type = Value;
  static constexpr std::align_val_t kAlignment{kAlignmentBytes};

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
template <int kWidth>
void add_multiple(double* target, double factor, const double* source, int size) {
  using R = Register<kWidth>;
#pragma GCC unroll 2
  for (int i = 0; i < size; i += kWidth) R::at(target + i) += factor * R::at(source + i);
}

template <int kWidth>
double dot(const double* a, const double* b, int size) {
  using R = Register<kWidth>;
  return sum_in_lanes<kWidth>(size, [=](auto& sum, int i) { sum += R::at(a + i) * R::at(b + i); });
}

}  // namespace drsddp::lp
