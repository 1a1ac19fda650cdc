#include <algorithm>
#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"
#include "system/units.hpp"

namespace drsddp::io::newave {
namespace {

/// So many equal steps of storage describe a lake's level and area.
constexpr int kLevelSteps = 20;
/// NEWAVE's way of saying that a dated limit no longer holds.
constexpr double kLifted = 99990;

constexpr struct {
  Columns year{1, 4, "the year"};
  Columns code{6, 9, "the plant"};
  Columns january{10, 16, "a month's flow"};
} kDsvagua;

double rounded(double value) { return std::round(value * 1e6) / 1e6; }

/// A least-squares line through its area by live volume.
void fit_area(const Plant& plant, hydro::Reservoir& lake) {
  double mean_km2 = 0;
  double products = 0;
  double squares = 0;
  for (int k = 0; k <= kLevelSteps; ++k) {
    const double mm3 = plant.live_mm3() * k / kLevelSteps;
    const double km2 =
        value_of(plant.area_by_level, value_of(plant.level_by_volume, plant.min_mm3 + mm3));
    mean_km2 += km2 / (kLevelSteps + 1);
    products += km2 * (mm3 - plant.live_mm3() / 2);
    squares += std::pow(mm3 - plant.live_mm3() / 2, 2);
  }
  lake.area_km2_per_mm3 = rounded(std::max(products / squares, 0.0));
  lake.area_km2 = rounded(std::max(mean_km2 - lake.area_km2_per_mm3 * plant.live_mm3() / 2, 0.0));
}

std::vector<hydro::LevelPoint> levels_of(const Plant& plant) {
  std::vector<hydro::LevelPoint> levels;
  for (int k = 0; k <= kLevelSteps; ++k) {
    const double mm3 = rounded(plant.live_mm3() * k / kLevelSteps);
    const double level_m = rounded(value_of(plant.level_by_volume, plant.min_mm3 + mm3));
    // A fitted polynomial can dip, but a lake's level cannot.
    levels.push_back({mm3, levels.empty() ? level_m : std::max(level_m, levels.back().level_m)});
  }
  return levels;
}

class RiverBuilder {
 public:
  RiverBuilder(Deck& deck, const Plants& plants, const Penalties& penalties)
      : deck_(deck), plants_(plants), penalties_(penalties) {
    // As in NEWAVE, the fictitious plants count in the mean, and the lakes are full for the most.
    int built = 0;
    for (const auto& [code, plant] : plants.all) {
      if (plant.status != Status::ignored && plant.is_ready(deck.start))
        mean_mw_per_cumec_ += (mw_per_cumec(plant, deck.start) - mean_mw_per_cumec_) / ++built;
    }
    for (const Plant* plant : plants.real()) {
      double sum = 0;
      for (int code = plant->code; code > 0; code = plants.all.at(code).downstream) {
        const Plant& own = plants.all.at(code);
        sum += own.stores() ? own.mw_per_cumec(value_of(own.level_by_volume, own.max_mm3),
                                               tailwater_m(own, deck.start))
                            : mw_per_cumec(own, deck.start);
      }
      most_mw_per_cumec_ = std::max(most_mw_per_cumec_, sum);
    }
  }

  void add(const Plant& plant) {
    const hydro::Series capacity_mw =
        deck_.series([&](Date date) { return installed_mw(plant, date) * availability(plant); });
    const bool generates = capacity_mw.greatest() > 0 && plant.mw_per_cumec_per_m > 0;
    if (plant.stores()) {
      add_reservoir(plant, generates && has_head_);
    } else {
      add_junction(plant);
    }
    if (generates) {
      add_station(plant, capacity_mw);
    } else {
      add_arc(plant);
    }
    if (!plant.filling) return;
    system_.fillings.push_back(*plant.filling);
    system_.fillings.back().below_min_penalty_per_1000m3 = withdrawal_penalty(plant);
  }

  void read_withdrawals() {
    if (deck_.setting({41}) == 0) return;
    std::map<int, std::vector<Line>> by_plant;
    for (const Line& line : deck_.open(Listed::dsvagua).section(2, "9999"))
      by_plant[line.integer(kDsvagua.code)].push_back(line);
    for (const Plant* plant : plants_.real()) {
      const std::vector<Line>& lines = by_plant[plant->code];
      const hydro::Series cumecs = deck_.series([&](Date date) {
        double taken = 0;
        for (const Line& line : lines) {
          if (line.year(kDsvagua.year) == deck_.repeated(date).year)
            taken -= line.number(kDsvagua.january.nth(date.season - 1, 7));
        }
        return taken;
      });
      if (!cumecs.is_always(0))
        system_.withdrawals.push_back(
            {plant->name, plant->name, cumecs, withdrawal_penalty(*plant), lines.front().where});
    }
    for (const auto& [code, lines] : by_plant) {
      if (!plants_.all.contains(code))
        deck_.diagnostics.note(lines.front().where,
                               base::concat("the withdrawals at plant ", code,
                                            " are not used, as it is not in confhd.dat"));
    }
  }

 private:
  static double availability(const Plant& plant) {
    return (1 - plant.forced_percent / 100) * (1 - plant.planned_percent / 100);
  }

  /// hidr.dat has an expanding plant's last machines, and modif.dat may or may not have taken them
  /// off.
  static double installed_mw(const Plant& plant, Date date) {
    double mw = plant.status == Status::future ? 0 : plant.total(&MachineSet::mw);
    if (plant.new_mw.empty()) return mw;
    double added_mw = 0;
    double before_mw = plant.when_built.total(&MachineSet::mw);
    for (const auto& [first, unit_mw] : plant.new_mw) {
      before_mw -= unit_mw;
      added_mw += first <= date ? unit_mw : 0;
    }
    return plant.is_ready(date) ? std::clamp(before_mw, 0.0, mw) + added_mw : 0;
  }

  double level_m(const Plant& plant, Date date) const {
    const std::optional<double> dated =
        plant.stores() ? std::nullopt : plant.changed(deck_, "CMONT", date, levels_repeat_);
    return dated.value_or(plant.mean_level_m());
  }

  double tailwater_m(const Plant& plant, Date date) const {
    return plant.changed(deck_, "CFUGA", date, levels_repeat_).value_or(plant.tailwater_m);
  }

  double mw_per_cumec(const Plant& plant, Date date) const {
    return plant.mw_per_cumec(level_m(plant, date), tailwater_m(plant, date));
  }

  double withdrawal_penalty(const Plant& plant) const {
    return penalties_.per_1000m3("DESVIO", plant.ree, most_mw_per_cumec_);
  }
  double flow_penalty(const Plant& plant, const char* keyword) const {
    return penalties_.per_1000m3(keyword, plant.ree, mean_mw_per_cumec_);
  }

  template <typename Place>
  void add_evaporation(const Plant& plant, Place& place) const {
    constexpr double kTimesDeficit = 10;
    place.evaporation_mm = deck_.series([&](Date date) {
      return plant.is_ready(date) ? plant.evaporation_mm.at(date.season - 1) : 0;
    });
    place.evaporation_penalty_per_1000m3 =
        rounded(kTimesDeficit * penalties_.per_1000m3("", 0, most_mw_per_cumec_));
  }

  void add_reservoir(const Plant& plant, bool needs_levels) {
    const double live_mm3 = plant.live_mm3();
    hydro::Reservoir lake{.name = plant.name, .origin = plant.origin};
    lake.initial_storage = plant.is_ready(deck_.start)
                               ? std::min(rounded(live_mm3 * plant.initial_percent / 100), live_mm3)
                               : 0;
    lake.max_storage = deck_.series([&](Date date) {
      return std::clamp(plant.changed(deck_, "VMAXT", date, maxima_repeat_).value_or(live_mm3), 0.0,
                        live_mm3);
    });
    lake.min_storage = deck_.series([&](Date date) {
      return plant.is_ready(date)
                 ? std::clamp(plant.changed(deck_, "VMINT", date, minima_repeat_).value_or(0), 0.0,
                              lake.max_storage.at(date))
                 : 0;
    });
    if (!lake.min_storage.is_always(0))
      lake.below_min_penalty =
          penalties_.per_1000m3("VOLMIN", plant.ree, most_mw_per_cumec_) * hydro::k1000M3PerMm3;
    if (evaporates(plant)) fit_area(plant, lake);
    if (lake.area_km2 + lake.area_km2_per_mm3 > 0) add_evaporation(plant, lake);
    if (needs_levels) lake.levels = levels_of(plant);
    system_.reservoirs.push_back(std::move(lake));
  }

  bool evaporates(const Plant& plant) const {
    return plant.is_ready(deck_.end) &&
           std::ranges::any_of(plant.evaporation_mm, [](double mm) { return mm != 0; });
  }

  void add_junction(const Plant& plant) {
    hydro::Junction junction{.name = plant.name, .has_pond = true, .origin = plant.origin};
    if (evaporates(plant))
      junction.area_km2 =
          rounded(std::max(value_of(plant.area_by_level, plant.mean_level_m()), 0.0));
    if (junction.area_km2 > 0) add_evaporation(plant, junction);
    system_.junctions.push_back(std::move(junction));
  }

  std::string place_below(const Plant& plant) const {
    return plant.downstream > 0 ? plants_.all.at(plant.downstream).name : hydro::kSea;
  }

  hydro::Series min_outflow_cumecs(const Plant& plant) const {
    return deck_.series([&](Date date) {
      return has_minimum_flows_ && plant.is_ready(date)
                 ? plant.changed(deck_, "VAZMINT", date).value_or(plant.min_outflow_cumecs)
                 : 0;
    });
  }

  void add_arc(const Plant& plant) {
    hydro::Arc arc{.from = plant.name,
                   .to = place_below(plant),
                   .min_cumecs = min_outflow_cumecs(plant),
                   .origin = plant.origin};
    if (!arc.min_cumecs.is_always(0))
      arc.below_min_penalty_per_1000m3 = flow_penalty(plant, "VAZMIN");
    system_.arcs.push_back(std::move(arc));
  }

  /// A dated tailwater already says how a run-of-river plant's rises with the season's flow.
  void add_head(const Plant& plant, hydro::HydroStation& station) const {
    if (plant.stores() || !plant.dated.contains("CFUGA"))
      station.tailwater_rise =
          tailwater_rise(deck_, plants_, plant, station.max_release_cumecs.value_or(0));
    if (!plant.stores() && station.tailwater_rise.empty()) return;
    station.mw_per_cumec_per_m = plant.mw_per_cumec_per_m;
    if (plant.loss_is_percent) station.head_loss_share = plant.loss / 100;
    if (!plant.stores()) return;
    station.tailwater_m = plant.tailwater_m;
    if (!plant.loss_is_percent) station.head_loss_m = plant.loss;
  }

  void add_flow_limit(const Plant& plant, const char* keyword, const char* priced_as,
                      std::vector<hydro::ConstraintTerm> terms, double out_of_reach_cumecs) {
    const double per_cumec_hour =
        flow_penalty(plant, priced_as) * hydro::k1000M3PerMm3 * hydro::kMm3PerCumecHour;
    const hydro::UserConstraint limit{.name = base::concat(keyword, ' ', plant.name),
                                      .terms = std::move(terms),
                                      .penalty_per_unit = rounded(per_cumec_hour),
                                      .origin = plant.origin};
    add_dated_constraint(deck_, limit, [&](Date date, int /*block*/) {
      const std::optional<double> cumecs = plant.changed(deck_, keyword, date);
      return cumecs < out_of_reach_cumecs ? cumecs : std::nullopt;
    });
  }

  void add_station(const Plant& plant, const hydro::Series& capacity_mw) {
    const Registry& machines = plant.new_mw.empty() ? plant : plant.when_built;
    const double full_cumecs =
        rounded(machines.total(&MachineSet::cumecs) * capacity_mw.greatest() /
                std::max(machines.total(&MachineSet::mw), capacity_mw.greatest()));
    hydro::HydroStation station{
        .name = plant.name,
        .from = plant.name,
        .to = place_below(plant),
        .node = plants_.rees.at(plant.ree).node,
        .capacity_mw = capacity_mw,
        .specific_power = deck_.series([&](Date date) { return mw_per_cumec(plant, date); }),
        .origin = plant.origin,
        .max_release_cumecs = full_cumecs,
        .min_outflow_cumecs = min_outflow_cumecs(plant)};
    station.min_release_cumecs = deck_.series([&](Date date) {
      const double cumecs = turbine_limits_ == kBoth || turbine_limits_ == kMinimum
                                ? plant.changed(deck_, "TURBMINT", date).value_or(0)
                                : 0;
      return cumecs < kLifted ? std::min(cumecs, full_cumecs) : 0;
    });
    if (!station.min_outflow_cumecs.is_always(0) || !station.min_release_cumecs.is_always(0))
      station.below_min_penalty_per_1000m3 =
          flow_penalty(plant, station.min_outflow_cumecs.is_always(0) ? "TURBMN" : "VAZMIN");
    if (has_head_ && full_cumecs > 0) add_head(plant, station);
    system_.hydro_stations.push_back(std::move(station));
    const hydro::ConstraintTerm release = term_of("release_cumecs", plant.name);
    if (turbine_limits_ == kBoth || turbine_limits_ == kMaximum)
      add_flow_limit(plant, "TURBMAXT", "TURBMX", {release}, full_cumecs);
    if (has_maximum_flows_)
      add_flow_limit(plant, "VAZMAXT", "VAZMAX", {release, term_of("spill_cumecs", plant.name)},
                     kLifted);
  }

  enum TurbineLimits { kBoth = 1, kMaximum, kMinimum };

  Deck& deck_;
  const Plants& plants_;
  const Penalties& penalties_;
  hydro::System& system_ = deck_.system;
  bool has_head_ = deck_.setting({.label = "FUNCAO DE PROD"}) == 0;
  bool has_minimum_flows_ = deck_.setting({63}) == 0;
  bool has_maximum_flows_ = deck_.setting({.label = "REST. DEFL"}) != 0;
  int turbine_limits_ = deck_.setting({.label = "REST. TURBINAMENTO"});
  bool minima_repeat_ = deck_.setting({.label = "SAZ. VMINT"}) != 0;
  bool maxima_repeat_ = deck_.setting({.label = "SAZ. VMAXT"}) != 0;
  bool levels_repeat_ = deck_.setting({.label = "SAZ. CFUGA"}) != 0;
  /// NEWAVE turns a price per MWh into one per m3 by these two.
  double mean_mw_per_cumec_ = 0;
  double most_mw_per_cumec_ = 0;
};

}  // namespace

void add_rivers(Deck& deck, const Plants& plants, const Penalties& penalties) {
  RiverBuilder builder(deck, plants, penalties);
  for (const Plant* plant : plants.real()) builder.add(*plant);
  // Most plants are small, and planes for them all would make each LP several times as slow.
  constexpr double kToleratedShareOfAllHydro = 2e-4;
  double hydro_mw = 0;
  for (const hydro::HydroStation& station : deck.system.hydro_stations)
    hydro_mw += station.capacity_mw.greatest();
  deck.system.head_tolerance_mw = std::round(kToleratedShareOfAllHydro * hydro_mw);
  builder.read_withdrawals();
}

}  // namespace drsddp::io::newave
