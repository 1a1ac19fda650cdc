#include <algorithm>
#include <cmath>

#include "audit/audit.hpp"
#include "base/count.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

/// A place's accounts for one stage, in Mm3, or in GWh if it holds energy.
struct Accounts {
  double inflow = 0;
  double arrivals = 0;
  double departures = 0;
  double sent_for_nothing = 0;  ///< The arrivals that made no power and met no minimum flow.
  double evaporation = 0;       ///< That is due.
  double swing = 0;             ///< What some blocks draw beyond their share, and others put back.
  bool stops_flowing = false;   ///< In some block, or with a pond in all.
};

class WaterAudit {
 public:
  WaterAudit(const AuditedSystem& audited, const StageResult& stage,
             const std::vector<double>& delayed_mm3, std::vector<Finding>& findings)
      : audited_(audited), stage_(stage), delayed_(delayed_mm3), findings_(findings) {
    for (int b = 0; b < blocks_; ++b) add_block(b);
    for (int place = 0; place < base::count(accounts_); ++place) {
      close_accounts(place);
    }
  }

  void run() const {
    for (int place = 0; place < base::count(accounts_); ++place) {
      if (place != rivers_.sea) check_balance(place);
      if (!rivers_.is_reservoir(place)) continue;
      runs_.empty() ? check_storage_within(place) : check_levels(place);
    }
  }

 private:
  struct BlockFlows {
    double in = 0;
    double out = 0;
  };

  bool in_energy(int place) const {
    return rivers_.is_reservoir(place) && system_.reservoirs[place].in_energy;
  }

  void add_block(int b) {
    const auto volume = [&](int from, double cumecs) {
      return cumecs * stage_.hours[b] * stored_per_flow_hour(in_energy(from));
    };
    const auto pass = [&](const Reach& reach, double cumecs, double needed_cumecs) {
      flows_[reach.from * blocks_ + b].out += volume(reach.from, cumecs);
      if (reach.travel_hours == 0) flows_[reach.to * blocks_ + b].in += volume(reach.from, cumecs);
      accounts_[reach.to].sent_for_nothing +=
          volume(reach.from, std::max(cumecs - needed_cumecs, 0.0));
    };
    const int arcs = base::count(rivers_.arcs);
    for (int k = 0; k < base::count(audited_.downhill); ++k) {
      const double needed_cumecs =
          k < arcs
              ? system_.arcs[k].min_cumecs.at(stage_.date, b)
              : std::max(stage_.hydro_stations[k - arcs][b].release,
                         system_.hydro_stations[k - arcs].min_outflow_cumecs.at(stage_.date, b));
      pass(audited_.downhill[k], downhill_cumecs(stage_, k, b), needed_cumecs);
    }
    for (int k = base::count(audited_.downhill); k < base::count(stage_.moved); ++k) {
      const Reach& reach = stage_.layout->moves[k].reach;
      // A return of water is nobody's choice.
      pass(reach, stage_.moved[k][b],
           reach.from == rivers_.sea && reach.most_cumecs == 0 ? kNoLimit : 0);
    }
  }

  void close_accounts(int place) {
    Accounts& own = accounts_[place];
    const std::span<const BlockFlows> flows(&flows_[place * blocks_], blocks_);
    for (const auto& [in, out] : flows) {
      own.arrivals += in;
      own.departures += out;
    }
    for (int b = 0; b < blocks_; ++b) {
      if (stage_.hours[b] == 0) continue;
      const double even_draw = (own.departures - own.arrivals) * stage_.hours[b] / hours_;
      own.swing += std::max(flows[b].out - flows[b].in - even_draw, 0.0);
      own.stops_flowing = own.stops_flowing || !is_beyond_rounding(flows[b].out, 0);
    }
    own.arrivals += delayed_[place];
    if (const int catchment = audited_.catchment_of_place[place]; catchment >= 0) {
      own.inflow = stage_.inflows[catchment] * hours_ * stored_per_flow_hour(in_energy(place));
    }
    if (const int j = audited_.junction_of_place[place]; j >= 0) {
      const Junction& junction = system_.junctions[j];
      own.evaporation =
          junction.evaporation_mm.at(stage_.date) * kMm3PerMmOfDepth * junction.area_km2;
      if (junction.has_pond) own.stops_flowing = !is_beyond_rounding(own.departures, own.arrivals);
    }
    if (!rivers_.is_reservoir(place)) return;
    const Reservoir& lake = system_.reservoirs[place];
    own.evaporation = lake.evaporation_mm.at(stage_.date) * kMm3PerMmOfDepth *
                      (lake.area_km2 + lake.area_km2_per_mm3 * stage_.mean_storage(place));
  }

  void report(const char* kind, int place, double size, std::optional<double> cost = {}) const {
    findings_.push_back({kind, rivers_.names[place], storage_unit(in_energy(place)), size, cost});
  }

  double lowest(int lake) const { return lowest_storage(system_.reservoirs[lake], stage_.date); }
  double highest(int lake) const {
    return highest_storage(system_, system_.reservoirs[lake], stage_.date);
  }

  bool is_dry(int place) const {
    const Accounts& own = accounts_[place];
    if (!rivers_.is_reservoir(place)) return own.stops_flowing;
    return !is_beyond_rounding(
        stage_.reservoirs[place].end_storage - lowest(place) + own.departures, own.arrivals);
  }

  bool has_room_above(int place) const {
    return std::ranges::any_of(audited_.sources_of_place[place], [&](int lake) {
      return lake != place && rivers_.is_reservoir(lake) &&
             is_beyond_rounding(highest(lake) - stage_.reservoirs[lake].end_storage, highest(lake));
    });
  }

  double price_of_staying_dry(int place) const {
    double cost = 0;
    for (const MissedLimit& missed : stage_.missed_limits) {
      const bool is_loss = missed.kind == kEvaporation || missed.kind == kNegativeInflow;
      if (is_loss && missed.name == rivers_.names[place]) cost += missed.cost;
    }
    return cost;
  }

  /// Evaporation and a negative inflow take their due, unless the place is dry.
  void check_balance(int place) const {
    const Accounts& own = accounts_[place];
    const ReservoirResult lake =
        rivers_.is_reservoir(place) ? stage_.reservoirs[place] : ReservoirResult{};
    const double gain = lake.end_storage - lake.start_storage - own.inflow - own.arrivals +
                        own.departures + own.evaporation;
    const double due = std::max(own.evaporation, 0.0) + std::max(-own.inflow, 0.0);
    const double scale = std::abs(lake.start_storage) + std::abs(own.inflow) + own.arrivals;
    if (is_beyond_rounding(-gain, scale) || is_beyond_rounding(gain - due, scale)) {
      return report("the water balance does not close", place, std::abs(gain));
    }
    if (due == 0) return;
    if (!is_dry(place)) {
      if (!is_beyond_rounding(gain, scale)) return;
      return report(own.evaporation > 0 ? "evaporation is skipped" : "a negative inflow is skipped",
                    place, gain);
    }
    if (is_beyond_rounding(gain, scale) && price_of_staying_dry(place) > 0) {
      report("a dry place is charged for what it cannot lose", place, gain,
             -price_of_staying_dry(place));
    }
    const double wasted = std::min({own.sent_for_nothing, own.arrivals, due - gain});
    if (is_beyond_rounding(wasted, scale) && has_room_above(place)) {
      report("water is sent to a dry place only to be lost", place, wasted);
    }
  }

  /// What belongs to no block, such as the inflow, comes evenly.
  void check_levels(int lake) const {
    const ReservoirResult& own = stage_.reservoirs[lake];
    const std::span<const BlockFlows> flows(&flows_[lake * blocks_], blocks_);
    double even_gain = own.end_storage - own.start_storage;
    for (const auto& [in, out] : flows) even_gain -= in - out;
    ByBlock<double> gain(blocks_);
    for (int b = 0; b < blocks_; ++b)
      gain[b] = flows[b].in - flows[b].out + even_gain * stage_.hours[b] / hours_;
    const auto [least, most] = storage_range(system_.reservoirs[lake]);
    const double overflow = overflow_in_sequence(runs_, own.start_storage, gain, least,
                                                 std::max(most, own.start_storage));
    if (is_beyond_rounding(overflow, most - least + accounts_[lake].departures))
      report("a lake leaves its limits within a stage", lake, overflow);
  }

  /// Blocks have no order, so they get the kindest that is real: each comes round once a day. A
  /// lake must hold a day's swing, and so must the water that can get to it.
  void check_storage_within(int lake) const {
    const double days = days_in(hours_);
    const double swing = accounts_[lake].swing / days;
    if (!is_beyond_rounding(swing, 0)) return;
    double water = 0;
    for (const int source : audited_.sources_of_place[lake]) {
      if (source == rivers_.sea) water = kNoLimit;
      water += std::max(accounts_[source].inflow, 0.0) / days + delayed_[source] / days;
      if (!rivers_.is_reservoir(source)) continue;
      const ReservoirResult& own = stage_.reservoirs[source];
      water += std::max(own.start_storage, own.end_storage) - lowest(source);
    }
    const double excess = swing - std::min(water, highest(lake) - lowest(lake));
    if (!is_beyond_rounding(excess, swing)) return;
    report("a lake shifts more water between blocks than it can hold", lake, excess * days);
  }

  const AuditedSystem& audited_;
  const StageResult& stage_;
  const std::vector<double>& delayed_;
  std::vector<Finding>& findings_;
  const System& system_ = audited_.system;
  const Rivers& rivers_ = audited_.rivers;
  int blocks_ = base::count(stage_.hours);
  double hours_ = stage_.total_hours();
  std::vector<Run> runs_ = runs_of(system_, stage_.date);
  std::vector<Accounts> accounts_{rivers_.names.size()};
  std::vector<BlockFlows> flows_{rivers_.names.size() * blocks_};  ///< By place, then block.
};

}  // namespace

void audit_water(const AuditedSystem& audited, const StageResult& stage,
                 const std::vector<double>& delayed_mm3, std::vector<Finding>& findings) {
  WaterAudit(audited, stage, delayed_mm3, findings).run();
}

}  // namespace drsddp::hydro
