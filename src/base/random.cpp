#include "base/random.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "base/count.hpp"

namespace drsddp::base {

Random::Random(std::initializer_list<std::uint64_t> key) {
  for (const std::uint64_t part : key) {
    state_ ^= part;
    state_ = bits();
  }
}

std::uint64_t Random::bits() {
  std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 31);
}

double Random::uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

double Random::uniform(double low, double high) { return low + (high - low) * uniform(); }

double Random::normal() {
  const double length = std::sqrt(-2 * std::log(1 - uniform()));
  return length * std::cos(2 * std::numbers::pi * uniform());
}

int Random::below(int limit) { return static_cast<int>(uniform() * limit); }

int Random::pick(std::span<const double> weights) {
  double remaining = uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
  int chosen = 0;
  for (int i = 0; i < count(weights) && remaining >= 0; ++i) {
    if (weights[i] <= 0) continue;
    chosen = i;
    remaining -= weights[i];
  }
  return chosen;
}

}  // namespace drsddp::base
