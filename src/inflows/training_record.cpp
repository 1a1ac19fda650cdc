#include "inflows/training_record.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "system/lookup.hpp"

namespace drsddp::inflows {

TrainingRecord::TrainingRecord(const hydro::System& system, const hydro::InflowModel& settings)
    : calendar_(system.calendar),
      catchments_(hydro::names_of(system.catchments)),
      years_(settings.years),
      weights_(hydro::nominal_weights(settings)),
      effective_years_(hydro::effective_years(settings)) {
  for (const hydro::Catchment& own : system.catchments) in_energy_.push_back(own.in_energy);
  for (int stage = 0; stage < size(); ++stage) {
    stages_.push_back(hydro::recorded_inflows(system, date(stage)));
  }
}

std::vector<int> TrainingRecord::catchments_by_name() const {
  std::vector<int> order(catchments_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [this](int c) { return catchments_[c]; });
  return order;
}

bool TrainingRecord::follows(int stage, int stages) const {
  return stage >= stages && date(stage) - date(stage - stages) == stages &&
         weight(stage - stages) > 0;
}

std::vector<double> TrainingRecord::combined(std::span<const model::Term> factors) const {
  std::vector<double> sums(size());
  for (int stage = 0; stage < size(); ++stage) {
    for (const auto& [c, factor] : factors) sums[stage] += factor * stages_[stage][c];
  }
  return sums;
}

std::vector<double> TrainingRecord::seasonal_means(std::span<const double> values) const {
  std::vector<double> means(seasons());
  for (int stage = 0; stage < size(); ++stage) {
    means[stage % seasons()] += weight(stage) * values[stage];
  }
  return means;
}

std::vector<double> TrainingRecord::seasonal_scales(std::span<const double> values) const {
  constexpr double kLeastShareOfAnnual = 0.1;
  double least = 0;
  for (int stage = 0; stage < size(); ++stage) {
    least += kLeastShareOfAnnual * weight(stage) * std::abs(values[stage]) / seasons();
  }
  std::vector<double> scales = seasonal_means(values);
  for (double& scale : scales) scale = least > 0 ? std::max(scale, least) : 1;
  return scales;
}

std::vector<double> TrainingRecord::departures(int catchment) const {
  std::vector<double> values = inflows_of(catchment);
  const int likeliest = static_cast<int>(std::ranges::max_element(weights_) - weights_.begin());
  for (int stage = 0; stage < size(); ++stage) {
    const double reference = stages_[likeliest * seasons() + stage % seasons()][catchment];
    values[stage] = weight(stage) > 0 ? values[stage] - reference : 0;
  }
  const std::vector<double> means = seasonal_means(values);
  for (int stage = 0; stage < size(); ++stage) values[stage] -= means[stage % seasons()];
  return values;
}

std::vector<Memory> TrainingRecord::memories(const MemoryModel& model) const {
  std::vector<Memory> all;
  all.reserve(size());
  for (int stage = 0; stage < size(); ++stage) {
    all.push_back(follows(stage, 1) ? model.after(date(stage - 1), all.back(), stages_[stage - 1])
                                    : Memory(model.states.size()));
  }
  return all;
}

}  // namespace drsddp::inflows
