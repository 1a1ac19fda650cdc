#include "study/water_values.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "drsddp/sddp/evaluate.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "study/energy.hpp"
#include "study/inflow_memory.hpp"
#include "system/plant.hpp"

namespace drsddp::study {
namespace {

constexpr int kTypicalSequences = 100;
/// Further levels, valued only for the cuts that they give.
constexpr int kSupportLevels = 40;

using Storage = std::vector<double>;
using MaybeValuation = std::optional<sddp::Valuation>;

/// Lays out the storages to value in one stage, and reads their valuations. With no levels, it has
/// only the typical storage.
class StageGrid {
 public:
  StageGrid(const Case& study_case, int stage, int levels, const std::vector<double>& state)
      : case_(study_case),
        meter_(study_case.system),
        stage_(stage),
        levels_(levels),
        typical_(state.begin(), state.begin() + study_case.reservoirs()),
        state_(state) {}

  StageGrid at_memory(const inflows::Memory& memory) const {
    StageGrid other = *this;
    std::ranges::copy(memory, other.state_.begin() + case_.decided_states());
    return other;
  }

  /// The typical storage, then the national curve, then each reservoir's, then the support.
  std::vector<sddp::StatePoint> points(bool opening) const {
    std::vector<sddp::StatePoint> points;
    const auto append = [&](const Storage& storage, std::optional<int> rising = {}) {
      points.push_back({stage_, state_, opening, rising});
      std::ranges::copy(storage, points.back().incoming_state.begin());
    };
    append(typical_);
    if (levels_ == 0) return points;
    for (int k = 0; k < levels_; ++k) append(all_at(level(k)));
    for (int r = 0; r < base::count(typical_); ++r) {
      Storage storage = typical_;
      for (int k = 0; k < levels_; ++k) {
        storage[r] = storage_at(r, level(k));
        append(storage, r);
      }
    }
    // Values curve most near empty, so the support is densest there.
    for (int k = 1; k < kSupportLevels; ++k)
      append(all_at(std::pow(1.0 * k / kSupportLevels, 1.5)));
    return points;
  }

  /// `valuations` are those of `points`.
  StageValues read(std::span<const MaybeValuation> valuations) const {
    auto next = valuations.begin();
    StageValues values{.stage = stage_,
                       .date = date(),
                       .typical_storage = typical_,
                       .years = year_weights(*next++)};
    if (levels_ == 0) read_typical(valuations.front(), values);
    for (int k = 0; k < levels_; ++k) values.national.push_back(national_value(level(k), *next++));
    for (int r = 0; r < base::count(typical_); ++r) {
      for (int k = 0; k < levels_; ++k) {
        values.reservoirs.push_back(reservoir_value(r, level(k), *next++));
      }
    }
    return values;
  }

 private:
  const model::MultistageProblem& problem() const { return case_.formulation.problem; }
  hydro::Date date() const { return case_.settings.horizon.start + stage_; }
  double level(int index) const { return static_cast<double>(index) / (levels_ - 1); }

  double storage_at(int reservoir, double level) const {
    const auto [lowest, highest] = storage_limits(case_, stage_, reservoir);
    return std::lerp(lowest, highest, level);
  }

  Storage all_at(double level) const {
    Storage storage(typical_.size());
    for (int r = 0; r < base::count(storage); ++r) storage[r] = storage_at(r, level);
    return storage;
  }

  void read_typical(const MaybeValuation& valuation, StageValues& values) const {
    const auto share = [](double value, double lowest, double highest) {
      return highest > lowest ? (value - lowest) / (highest - lowest) : 0;
    };
    for (int r = 0; r < base::count(typical_); ++r) {
      const double level = share(typical_[r], storage_at(r, 0), storage_at(r, 1));
      values.reservoirs.push_back(reservoir_value(r, level, valuation));
      values.reservoirs.back().storage = typical_[r];
    }
    const double stored_gwh = meter_.stored_gwh(typical_);
    const double level =
        share(stored_gwh, meter_.stored_gwh(all_at(0)), meter_.stored_gwh(all_at(1)));
    values.national.push_back(national_value(level, valuation));
    values.national.back().stored_gwh = stored_gwh;
  }

  ReservoirValue reservoir_value(int reservoir, double level,
                                 const MaybeValuation& valuation) const {
    ReservoirValue value{reservoir, level, storage_at(reservoir, level)};
    if (!valuation) return value;
    const double per_stored = -valuation->slopes[reservoir];
    value.per_stored = per_stored;
    value.per_mwh = meter_.value_per_mwh(reservoir, per_stored);
    return value;
  }

  NationalValue national_value(double level, const MaybeValuation& valuation) const {
    NationalValue value{level, meter_.stored_gwh(all_at(level))};
    if (!valuation) return value;
    value.cost_to_go = valuation->cost;
    value.per_mwh = value_of_all_per_mwh(case_, stage_, valuation->slopes);
    return value;
  }

  std::vector<YearWeight> year_weights(const MaybeValuation& valuation) const {
    if (stage_ == 0 && !problem().opening_outcomes.empty()) return {};
    if (case_.settings.inflows.kind == hydro::InflowModel::Kind::given) return {};
    if (stage_ < case_.settings.inflows.forecast_stages()) return {};
    const std::vector<model::Outcome>& outcomes = problem().stages[stage_].outcomes;
    const double hours = hydro::stage_hours(case_.system, date());
    const auto memory = std::span(state_).subspan(case_.decided_states());
    std::vector<YearWeight> weights;
    for (int i = 0; i < base::count(outcomes); ++i) {
      weights.push_back({case_.settings.inflows.years[i],
                         meter_.inflow_gwh(model::noise_of(outcomes[i], memory), hours),
                         outcomes[i].probability});
      if (valuation) weights.back().worst_case = valuation->weights[i];
    }
    return weights;
  }

  const Case& case_;
  EnergyMeter meter_;
  int stage_;
  int levels_;
  Storage typical_;
  std::vector<double> state_;
};

/// Values one stage's points, and adds the cuts that they give to the stage before.
StageValues value_and_cut(const StageGrid& grid, bool opening, int stages,
                          sddp::Evaluator& evaluator) {
  const std::vector<sddp::StatePoint> points = grid.points(opening);
  const std::vector<MaybeValuation> valuations = evaluator.evaluate(points);
  for (int i = 0; i < base::count(points) && !opening; ++i) {
    const MaybeValuation& valuation = valuations[i];
    const std::vector<double>& state = points[i].incoming_state;
    if (!valuation) continue;
    evaluator.add_cut((points[i].stage + stages - 1) % stages,
                      {sddp::plane_through(state, *valuation), state});
  }
  return grid.read(valuations);
}

}  // namespace

std::vector<Storage> typical_states(const Case& study_case, const sddp::Policy& policy, int last) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  if (last == 0) return {problem.initial_state};
  std::vector<Storage> means(last + 1, Storage(problem.initial_state.size()));
  const sddp::SimulationOptions options{.sequences = kTypicalSequences,
                                        .steps = last + 1,
                                        .seed = study_case.settings.simulation.seed,
                                        .solver = study_case.settings.solver,
                                        .settles_marginals = false};
  sddp::simulate(problem, policy, options,
                 [&](int sequence, std::span<const model::StageSolution> solutions) {
                   for (const model::StageSolution& solution : solutions) {
                     Storage& mean = means[solution.stage];
                     for (int r = 0; r < base::count(mean); ++r) {
                       mean[r] += (solution.incoming_state[r] - mean[r]) / (sequence + 1);
                     }
                   }
                 });
  return means;
}

std::pair<double, double> storage_limits(const Case& study_case, int stage, int reservoir) {
  const model::Stage& before = study_case.formulation.problem.stages[std::max(stage - 1, 0)];
  const model::Variable& limits = before.variables[before.outgoing_state[reservoir]];
  return {limits.lower, limits.upper};
}

std::optional<double> value_of_all_per_mwh(const Case& study_case, int stage,
                                           std::span<const double> slopes) {
  double saving = 0;
  double energy_mwh = 0;
  for (int r = 0; r < study_case.reservoirs(); ++r) {
    const auto [lowest, highest] = storage_limits(study_case, stage, r);
    saving -= slopes[r] * (highest - lowest);
    energy_mwh += study_case.formulation.network().mwh_per_stored[r] * (highest - lowest);
  }
  return energy_mwh > 0 ? std::optional(saving / energy_mwh) : std::nullopt;
}

std::vector<StageValues> water_values(const Case& study_case, const sddp::Policy& policy,
                                      const ValuesWanted& wanted,
                                      const std::function<void(int, int)>& on_progress) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  const int stages = base::count(problem.stages);
  const std::vector<int>& chosen = wanted.stages;
  const int total = base::count(chosen);
  const std::vector<Storage> typical = typical_states(study_case, policy, chosen.back());
  const auto grid_of = [&](int stage) {
    return StageGrid(study_case, stage, wanted.levels.value_or(0), typical[stage]);
  };
  const inflows::Memory usual(study_case.memory.states.size());
  const std::vector<MemoryExtremes> extremes =
      usual.empty() || !wanted.levels ? std::vector<MemoryExtremes>{} : memory_extremes(study_case);
  sddp::Evaluator evaluator(problem, policy, study_case.risk, study_case.settings.solver);
  // In a cycle the last stage needs the first stage's new cuts, so one lap goes before.
  for (int k = total - 1; k >= 0 && problem.cyclic; --k) {
    value_and_cut(grid_of(chosen[k]), false, stages, evaluator);
    on_progress(0, total);
  }
  std::vector<StageValues> values(total);
  for (int k = total - 1; k >= 0; --k) {
    const int stage = chosen[k];
    const StageGrid grid = grid_of(stage);
    values[k] = value_and_cut(grid, stage == 0, stages, evaluator);
    on_progress(total - k, total);
    if (extremes.empty()) continue;
    for (const auto& [name, memory] :
         {std::pair{"dry", extremes[stage].dry}, {"usual", usual}, {"wet", extremes[stage].wet}}) {
      const StageValues own = value_and_cut(grid.at_memory(memory), stage == 0, stages, evaluator);
      values[k].at_memories.push_back({name, own.reservoirs, own.national});
    }
  }
  return values;
}

std::optional<double> water_value_shift(const Case& study_case,
                                        const sddp::TrainingResult& result) {
  if (result.first_slopes.empty() || result.halfway_slopes.empty()) return std::nullopt;
  const model::Stage& first = study_case.formulation.problem.stages.front();
  double moved = 0;
  double worth_now = 0;
  double worth_halfway = 0;
  for (int r = 0; r < study_case.reservoirs(); ++r) {
    const model::Variable& limits = first.variables[first.outgoing_state[r]];
    const double capacity = limits.upper - limits.lower;
    moved += capacity * std::abs(result.first_slopes[r] - result.halfway_slopes[r]);
    worth_now += capacity * std::abs(result.first_slopes[r]);
    worth_halfway += capacity * std::abs(result.halfway_slopes[r]);
  }
  // Where water is worth nothing, a change in the last digits of nothing is no movement.
  constexpr double kRoundingShare = 1e-9;
  if (moved <= kRoundingShare * std::max(std::abs(result.lower_bound), 1.0)) return 0;
  return moved / std::max(worth_now, worth_halfway);
}

}  // namespace drsddp::study
