#include "components/coarse_system.hpp"

#include <cmath>

#include "base/statistics.hpp"
#include "components/component.hpp"
#include "components/system_keys.hpp"
#include "system/hour_groups.hpp"

namespace drsddp::hydro {
namespace {

using Blocks = std::vector<std::vector<int>>;

struct HourlySeries {
  Series hourly;
  Series* coarse;
  bool is_power;
};

std::vector<HourlySeries> series_by_hour(System& system) {
  std::vector<HourlySeries> all;
  for_each_property(describe(system), [&](const Thing&, const Property& property, const auto&) {
    const auto* varying = std::get_if<Varying>(&property.value);
    if (varying == nullptr || varying->series->width == 1) return;
    all.push_back({*varying->series, varying->series, property.key.ends_with("mw")});
  });
  return all;
}

struct Total {
  const char* name;
  std::vector<double> mw;  ///< By hour.
};

/// Net load comes first.
std::vector<Total> totals_by_hour(const System& system, Date date) {
  const std::vector<double> zeros(static_cast<int>(stage_hours(system, date)));
  std::vector<Total> totals{{"net load", zeros},
                            {"demand", zeros},
                            {"other renewables", zeros},
                            {"wind", zeros},
                            {"solar", zeros}};
  constexpr int kFirstRenewable = 2;
  for (int hour = 0; hour < base::count(zeros); ++hour) {
    for (const Node& node : system.nodes) totals[1].mw[hour] += node.demand_mw.at(date, hour);
    double& net_mw = totals[0].mw[hour] = totals[1].mw[hour];
    for (const FixedStation& station : system.fixed_stations)
      net_mw -= available_mw(station, date, hour);
    for (const RenewableStation& station : system.renewable_stations) {
      const double mw = available_mw(station, date, hour);
      totals[kFirstRenewable + static_cast<int>(station.kind)].mw[hour] += mw;
      net_mw -= mw;
    }
  }
  return totals;
}

/// A running mean is exact where the hours are alike, and they may all be without limit.
double mean_over(const std::vector<int>& hours, const auto& value_at) {
  double mean = value_at(hours.empty() ? 0 : hours.front());
  for (int k = 1; k < base::count(hours) && std::isfinite(mean); ++k)
    mean += (value_at(hours[k]) - mean) / (k + 1);
  return mean;
}

BlockFit fit_of(const Total& total, const Blocks& blocks, Date date) {
  const double hours = base::count(total.mw);
  BlockFit fit{date, total.name, hours, base::mean_of(total.mw)};
  fit.peak_mw = std::ranges::max(total.mw);
  fit.block_peak_mw = -kNoLimit;
  for (const std::vector<int>& block : blocks) {
    const double block_mw = mean_over(block, [&](int hour) { return total.mw[hour]; });
    for (const int hour : block) {
      fit.block_peak_mw = std::max(fit.block_peak_mw, block_mw);
      fit.error_mw += std::pow(total.mw[hour] - block_mw, 2) / hours;
      fit.spread_mw += std::pow(total.mw[hour] - fit.mean_mw, 2) / hours;
    }
  }
  fit.error_mw = std::sqrt(fit.error_mw);
  fit.spread_mw = std::sqrt(fit.spread_mw);
  return fit;
}

void add_stage(const System& hourly, const std::vector<HourlySeries>& all, Date date,
               CoarseSystem& coarse) {
  const std::vector<Total> totals = totals_by_hour(hourly, date);
  HourlyMw hours;
  for (const double net_mw : totals.front().mw) {
    std::vector<double>& mw = hours.emplace_back(1, net_mw);
    for (const HourlySeries& series : all) {
      if (series.is_power) mw.push_back(series.hourly.at(date, base::count(hours) - 1));
    }
  }
  const Blocks blocks = group_hours(hours, hourly.blocks_from_hours.front());
  for (const std::vector<int>& block : blocks) {
    coarse.system.hours.values.push_back(base::count(block));
    for (const HourlySeries& series : all) {
      series.coarse->values.push_back(
          mean_over(block, [&](int hour) { return series.hourly.at(date, hour); }));
    }
  }
  for (const Total& total : totals) {
    if (&total == &totals.front() || std::ranges::max(total.mw) > 0)
      coarse.fits.push_back(fit_of(total, blocks, date));
  }
}

void name_blocks(System& system, const BlocksFromHours& wanted) {
  system.blocks.clear();
  if (wanted.kind == BlocksFromHours::Kind::typical_days)
    system.blocks_per_day = wanted.blocks_per_day.value_or(kUsualBlocksPerDay);
  for (int k = 1; k <= wanted.count; ++k) {
    if (!system.blocks_per_day) system.blocks.push_back(base::concat('b', k));
    for (int part = 1; part <= system.blocks_per_day.value_or(0); ++part)
      system.blocks.push_back(base::concat('d', k, 'b', part));
  }
  for (EnergyTranche& tranche : system.energy_limits) tranche.blocks = system.blocks;
}

}  // namespace

CoarseSystem coarse_system(const System& hourly, const Horizon& horizon) {
  CoarseSystem coarse{hourly};
  System& system = coarse.system;
  for (RenewableStation& station : system.renewable_stations)
    station.capacity_mw = station.installed_mw();
  const std::vector<HourlySeries> all = series_by_hour(system);
  system.is_chronological = trains_in_sequence(hourly);
  system.blocks_from_hours.clear();
  name_blocks(system, hourly.blocks_from_hours.front());
  const auto restart = [&](Series& series) {
    series = {Series::Kind::dated, horizon.start, base::count(system.blocks), {}, series.origin};
  };
  restart(system.hours);
  for (const HourlySeries& series : all) restart(*series.coarse);
  for (int t = 0; t < horizon.stages; ++t) add_stage(hourly, all, horizon.start + t, coarse);
  return coarse;
}

}  // namespace drsddp::hydro
