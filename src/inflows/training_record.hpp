#pragma once

#include <span>
#include <string>
#include <vector>

#include "inflows/memory_model.hpp"

namespace drsddp::inflows {

/// The inflows of the training years. A fit sees nothing else, so no other year can reach it.
/// Stages are numbered through the years in order.
class TrainingRecord {
 public:
  TrainingRecord(const hydro::System& system, const hydro::InflowModel& settings);

  int seasons() const { return calendar_->seasons; }
  int years() const { return static_cast<int>(years_.size()); }
  int effective_years() const { return effective_years_; }
  int size() const { return years() * seasons(); }
  const std::vector<std::string>& catchments() const { return catchments_; }
  bool is_in_energy(int catchment) const { return in_energy_[catchment]; }
  /// Fits go in this order, so that how a system lists its catchments changes no bit of them.
  std::vector<int> catchments_by_name() const;
  hydro::Date date(int stage) const {
    return {years_[stage / seasons()], stage % seasons() + 1, calendar_};
  }
  /// The nominal probability of the stage's year.
  double weight(int stage) const { return weights_[stage / seasons()]; }
  /// Whether it has so many stages just before it, none from a year of no weight.
  bool follows(int stage, int stages) const;
  const hydro::Inflows& operator[](int stage) const { return stages_[stage]; }
  hydro::Inflows& operator[](int stage) { return stages_[stage]; }

  /// By stage, the sum of each catchment's inflow times its factor.
  std::vector<double> combined(std::span<const model::Term> factors) const;
  std::vector<double> inflows_of(int catchment) const { return combined({{{catchment, 1}}}); }
  /// By season, the mean of values that are by stage.
  std::vector<double> seasonal_means(std::span<const double> values) const;
  /// By season, what to measure such values against: their mean, unless that is near 0.
  std::vector<double> seasonal_scales(std::span<const double> values) const;
  /// By stage, the inflow less the mean of its season: exactly 0 if every year is the same.
  std::vector<double> departures(int catchment) const;
  /// By stage, the memory at its start. Each run of years starts from the usual.
  std::vector<Memory> memories(const MemoryModel& model) const;

 private:
  const hydro::Calendar* calendar_;
  std::vector<std::string> catchments_;
  std::vector<bool> in_energy_;
  std::vector<int> years_;
  std::vector<double> weights_;
  int effective_years_;
  std::vector<hydro::Inflows> stages_;
};

}  // namespace drsddp::inflows
