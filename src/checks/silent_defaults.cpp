// What would otherwise bear on a result, or fail to, without a word.
#include <algorithm>
#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/statistics.hpp"
#include "base/text.hpp"
#include "checks/checks.hpp"
#include "components/findings.hpp"
#include "system/default_prices.hpp"

namespace drsddp::hydro {
namespace {

/// The first and last rows of a run of zeros.
using ZeroRun = std::pair<int, int>;

/// Whether several other years have those seasons, and all with a flow well above nothing.
bool is_unlike_other_years(const Series& record, ZeroRun run) {
  constexpr int kLeastYears = 3;
  constexpr double kLeastShareOfMean = 0.05;
  std::map<int, std::vector<double>> others_by_season;
  for (int row = run.first; row <= run.second; ++row) others_by_season[record.date_of(row).season];
  for (int row = 0; row < record.rows(); ++row) {
    const auto others = others_by_season.find(record.date_of(row).season);
    if (others == others_by_season.end() || (row >= run.first && row <= run.second)) continue;
    others->second.push_back(record.values[row]);
  }
  return std::ranges::all_of(others_by_season, [](const auto& season) {
    const std::vector<double>& others = season.second;
    return base::count(others) >= kLeastYears &&
           std::ranges::min(others) > kLeastShareOfMean * std::abs(base::mean_of(others));
  });
}

std::vector<ZeroRun> zero_runs_of(const Series& record) {
  std::vector<ZeroRun> runs;
  for (int row = 0; row < record.rows(); ++row) {
    if (record.values[row] != 0) continue;
    if (runs.empty() || runs.back().second < row - 1) runs.emplace_back(row, row);
    runs.back().second = row;
  }
  return runs;
}

/// The last that is suspect. Inside the record a stage or two of no flow may well be real, and a
/// river that has those may have longer ones too.
std::optional<ZeroRun> padding_of(const Series& record) {
  constexpr int kLeastInside = 3;
  const std::vector<ZeroRun> runs = zero_runs_of(record);
  const auto is_inside = [&](ZeroRun run) {
    return run.first > 0 && run.second < record.rows() - 1;
  };
  const bool runs_dry = std::ranges::any_of(runs, [&](ZeroRun run) {
    return is_inside(run) && run.second - run.first + 1 < kLeastInside;
  });
  const auto found = std::find_if(runs.rbegin(), runs.rend(), [&](ZeroRun run) {
    return !(runs_dry && is_inside(run)) && is_unlike_other_years(record, run);
  });
  return found == runs.rend() ? std::nullopt : std::optional(*found);
}

void warn_of_default_prices(const System& system, base::Diagnostics& diagnostics) {
  if (system.flow_penalties.energy_mwh_per_mm3) return;
  const Rivers rivers = map_rivers(system);
  const PenaltyContent content = system.flow_penalties.energy_content;
  const std::vector<PricedWater> priced = priced_water(system, rivers, content);
  const std::vector<int> river = river_of_place(rivers);
  std::vector<UnpricedLimit> unmeasured;
  std::vector<UnpricedLimit> foreign;
  for (UnpricedLimit& limit : unpriced_limits(system, rivers)) {
    const int source = priced[limit.place].place;
    if (source >= 0 && river[source] == river[limit.place]) continue;
    (source < 0 ? unmeasured : foreign).push_back(std::move(limit));
  }
  if (!unmeasured.empty()) {
    diagnostics.note(unmeasured.front().origin,
                     base::concat("No station measures the water of ", unmeasured.front().name,
                                  and_others(base::count(unmeasured) - 1),
                                  ", so its default penalty takes 1 MW per cumec"),
                     "Give it a penalty of its own to replace that");
  }
  if (foreign.empty() || content != PenaltyContent::automatic) return;
  const PricedWater& richest = priced[foreign.front().place];
  diagnostics.warn(
      foreign.front().origin,
      base::concat("The default penalty on ", foreign.front().name,
                   and_others(base::count(foreign) - 1), " is set by ", rivers.names[richest.place],
                   ", on another river, whose water makes ",
                   base::rounded_text(richest.mwh_per_mm3), " MWh per Mm3"),
      "Set penalties.energy_content to own_river, or to richest_lake to keep this, as JADE does");
}

void warn_of_padded_records(const System& system, base::Diagnostics& diagnostics) {
  std::vector<base::Diagnostic> found;
  for (const Catchment& catchment : system.catchments) {
    const Series& record = catchment.inflow;
    if (record.kind != Series::Kind::dated || record.width != 1) continue;
    const std::optional<ZeroRun> run = padding_of(record);
    if (!run) continue;
    found.push_back({record.origin.file.empty() ? catchment.origin : record.origin,
                     base::concat("The record of ", catchment.name,
                                  run->second == record.rows() - 1 ? " ends in" : " has",
                                  " a run of zeros, from ", to_string(record.date_of(run->first)),
                                  " to ", to_string(record.date_of(run->second)),
                                  ", and is never near 0 then in other years")});
  }
  if (found.empty()) return;
  diagnostics.warn(found.front().where, found.front().problem + and_others(base::count(found) - 1),
                   "If they stand for missing values, leave those cells blank or delete the rows");
}

void note_negative_inflows(const System& system, base::Diagnostics& diagnostics) {
  std::vector<const Catchment*> losing;
  for (const Catchment& catchment : system.catchments) {
    if (std::ranges::min(catchment.inflow.values) < 0) losing.push_back(&catchment);
  }
  if (losing.empty()) return;
  diagnostics.note(
      losing.front()->origin,
      base::concat("The record of ", losing.front()->name, and_others(base::count(losing) - 1),
                   " has negative inflows. What a dry place cannot lose is charged a "
                   "penalty, which the bound includes"),
      "A simulation's audit says how much that is");
}

}  // namespace

void warn_of_silent_defaults(const System& system, base::Diagnostics& diagnostics) {
  warn_of_default_prices(system, diagnostics);
  warn_of_padded_records(system, diagnostics);
  note_negative_inflows(system, diagnostics);
}

}  // namespace drsddp::hydro
