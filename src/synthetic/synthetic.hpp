#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "system/system.hpp"

/// Seeded, made-up inflows, demand and whole systems.
namespace drsddp::synthetic {

/// Which record to draw. A longer record from the same seed starts with the shorter one.
struct SyntheticRecord {
  int first_year = 1980;
  int years = 45;
  std::uint64_t seed = 1;
};

/// A catchment's inflow is lognormal about a seasonal mean. Its weather is partly national, partly
/// its region's and partly its own, and partly passing storms and partly spells that last months.
struct Climate {
  std::string name;
  int region = 0;
  double mean_cumecs = 0;
  double seasonal_swing = 0;  ///< The wettest week's mean is 1 + this times the year's.
  int wettest_week = 1;
  double log_spread = 0;   ///< The standard deviation of the logarithm of a week's inflow.
  double spell_share = 0;  ///< The part of its variance that comes from wet and dry spells.
};

/// To 0.1 cumec.
std::vector<hydro::Catchment> synthetic_inflows(const std::vector<Climate>& climates,
                                                const SyntheticRecord& record);

/// A node's demand peaks in the southern winter and dips over the new year.
struct LoadShape {
  std::string name;
  double mean_mw = 0;
  double seasonal_swing = 0;
  double daily_swing = 0;  ///< The peak block is 1 + this times the week's mean.
};

/// The load blocks of every synthetic case, and their hours.
std::vector<std::string> synthetic_blocks();
hydro::Series synthetic_hours();

/// To 1 MW, by week and block, and the same in every year.
std::vector<hydro::Node> synthetic_demand(const std::vector<LoadShape>& shapes, std::uint64_t seed);

/// The series of the default case, data/nz. Only its inflows vary with the seed, so that many
/// records can be drawn for one system.
std::vector<hydro::Catchment> new_zealand_inflows(const SyntheticRecord& record);
std::vector<hydro::Node> new_zealand_demand();

/// A system of any size in New Zealand's proportions: for every 7 reservoirs, about 25 hydro
/// stations, 12 thermal stations and 3 nodes. It has a terminal value table, and all its data but
/// the inflows holds in any year.
hydro::System synthetic_system(int reservoirs, const SyntheticRecord& record);

}  // namespace drsddp::synthetic
