#include <algorithm>
#include <cmath>
#include <set>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

const Among kCommittedStations{
    "thermal station", [](const System& system) { return names_of(system.thermal_stations); }};

Thing commitment_table(Commitment& own, System& system) {
  const Range notice{1, 1.0 * system.calendar->seasons};
  Rows rows{
      {"station", Name{&own.station, &kCommittedStations}, required("Gas"), "A thermal station.",
       elsewhere()},
      {base::concat("notice_", system.calendar->stages_word),
       Number{&own.notice_stages, "notice", notice}, required("2"),
       "How long before a stage its mean output is fixed."},
      {"committed_mw", Varying{&own.committed_mw, "committed output", By::record, "commitments"},
       required("0"), "The mean output of the first stages, which is already fixed.", elsewhere()}};
  return {"the commitment of " + own.station,
          "commitment of " + own.station,
          {&own.station},
          &own.origin,
          std::move(rows)};
}

Rows commitment_keys(System& system) {
  return {{"commitments", things(Form::list, system.commitments, system, commitment_table), Use{},
           "Thermal output that is fixed some stages ahead."}};
}

void check_commitments(const System& system, base::Diagnostics& diagnostics) {
  std::set<std::string> seen;
  for (const Commitment& own : system.commitments) {
    const Inspection it{own.station, own.origin, diagnostics};
    it.refuse(!seen.insert(own.station).second, "has two commitments", "Keep one");
    it.refuse(std::fmod(own.notice_stages, 1) != 0, "needs a part of a stage's notice",
              "Give a whole number");
  }
}

/// The least and the most of the station's mean output.
std::pair<double, double> mean_limits_mw(const System& system, const ThermalStation& station,
                                         Date date) {
  std::pair<double, double> limits;
  for (int b = 0; b < base::count(system.blocks); ++b) {
    const double share = block_hours(system, date, b) / stage_hours(system, date);
    limits.first += share * least_mw(station, date, b);
    limits.second += share * available_mw(station, date, b);
  }
  return limits;
}

void check_commitment_dates(const System& system, const Horizon& horizon,
                            base::Diagnostics& diagnostics) {
  constexpr double kRoundingMw = 1e-6;
  for (const Commitment& own : system.commitments) {
    const int s = index_named(system.thermal_stations, own.station);
    const Inspection it{own.station, own.origin, diagnostics};
    for (int t = 0; s >= 0 && t < own.notice_stages && t < horizon.stages; ++t) {
      const Date date = horizon.start + t;
      if (it.refuse(!own.committed_mw.covers(date), "has no committed_mw for " + to_string(date),
                    "Give one for each stage of its notice"))
        break;
      const double mw = own.committed_mw.at(date);
      const auto [least, most] = mean_limits_mw(system, system.thermal_stations[s], date);
      it.refuse(mw < least - kRoundingMw || mw > most + kRoundingMw,
                base::concat("is committed to ", mw, " MW in ", to_string(date)),
                base::concat("Give from ", least, " to ", most, " MW, which it can make then"));
    }
  }
}

/// One station's outputs that are fixed and still to come. State k is due k stages after this one.
class Pipeline {
 public:
  Pipeline(const Commitment& own, std::span<StageBuilder> stages) : own_(own), stages_(stages) {}

  void build() const {
    for (int t = 0; t < horizon_.stages; ++t) {
      const int first_state = base::count(stages_[t].states);
      Expression newest_mw;
      for (int ahead = 1; ahead <= notice_; ++ahead) newest_mw = add_state(t, ahead);
      deliver(stages_[t], first_state);
      const Reading due_mw = [=](const StageResult& at, int) {
        return at.start_state[first_state];
      };
      stages_[t].publish({own_.station, due_mw, newest_mw});
    }
  }

 private:
  std::string label(int ahead) const { return base::concat("due", ahead, "_mw_", own_.station); }

  /// Whether anything is fixed for that step, which may lie beyond the horizon.
  bool is_open(int step) const {
    return step < horizon_.stages || horizon_.steady_state ||
           horizon_.carried_on.contains(label(step - horizon_.stages + 1));
  }

  /// Beyond the horizon they are taken to be those of its last stage.
  std::pair<double, double> limits_mw(int step) const {
    const int stage =
        horizon_.steady_state ? step % horizon_.stages : std::min(step, horizon_.stages - 1);
    return is_open(step) ? mean_limits_mw(system_, station_, horizon_.start + stage)
                         : std::pair(0.0, 0.0);
  }

  Expression add_state(int t, int ahead) const {
    StageBuilder& builder = stages_[t];
    State state{State::Kind::account, label(ahead),
                base::concat("the output of ", own_.station, " due in ", ahead,
                             ahead == 1 ? " stage" : " stages")};
    const auto [least_first, most_first] = limits_mw(ahead - 1);
    const Date first = horizon_.start + (ahead - 1);
    state.initial = std::clamp(own_.committed_mw.covers(first) ? own_.committed_mw.at(first) : 0,
                               least_first, most_first);
    for (int step = 0; step < horizon_.stages; ++step) {
      if (!is_open(step + ahead)) state.settled_after.push_back(step + 1);
    }
    const auto [least, most] = limits_mw(t + ahead);
    const bool is_handed_on = ahead < notice_ && is_open(t + ahead);
    const int index = base::count(builder.states);
    Expression mw = builder.state(state, state.title, least, most + (is_handed_on ? spare_mw_ : 0));
    if (is_handed_on)
      builder.constrain(state.title, "MW", 0, mw, 0).incoming_state = {{index + 1, -1}};
    return mw;
  }

  /// mean output + shortfall = what is due. A shortfall costs more than dumping the power would.
  void deliver(StageBuilder& builder, int state) const {
    const Injection& output =
        *std::ranges::find_if(builder.layout.injections, [&](const Injection& each) {
          return each.source == "thermal" && each.name == own_.station;
        });
    const double hours = stage_hours(system_, builder.date);
    const double per_mw = 2 * hours *
                          (builder.network.dearest_per_mwh[output.node] +
                           system_.nodes[output.node].surplus_cost_per_mwh);
    const Expression shortfall = builder.variable("shortfall of committed " + own_.station,
                                                  output.capacity_mw + 2 * spare_mw_);
    builder.charge(Cost::limit_penalty, shortfall, per_mw);
    builder.layout.soft_limits.push_back(
        {"committed output", own_.station, "MW", -1, shortfall, -model::kUnlimited, 0, per_mw});
    Expression sum = builder.over_hours(output.mw, 1 / hours);
    sum.add(shortfall);
    builder.constrain("committed output of " + own_.station, "MW", 0, sum, 0).incoming_state = {
        {state, -1}};
  }

  const Commitment& own_;
  std::span<StageBuilder> stages_;
  const System& system_ = stages_.front().system;
  const Horizon& horizon_ = stages_.front().network.horizon;
  const ThermalStation& station_ =
      system_.thermal_stations[index_named(system_.thermal_stations, own_.station)];
  int notice_ = static_cast<int>(own_.notice_stages);
  /// Values are read a hair above each state, which must not make a stage infeasible.
  double spare_mw_ = 1e-5 * (1 + station_.capacity_mw.greatest());
};

void build_commitments(std::span<StageBuilder> stages) {
  for (const Commitment& own : stages.front().system.commitments) Pipeline(own, stages).build();
}

}  // namespace

Component commitments() {
  return {.keys = commitment_keys,
          .check = check_commitments,
          .check_horizon = check_commitment_dates,
          .build_all = build_commitments,
          .spans_stages = [](const System& system) { return !system.commitments.empty(); },
          .table = {"commitments", By::stage, {"station", "due_mw", "newly_committed_mw"}}};
}

}  // namespace drsddp::hydro
