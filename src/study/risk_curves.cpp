#include "study/risk_curves.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>

#include "base/count.hpp"
#include "base/random.hpp"
#include "sddp/follower.hpp"
#include "stage/result.hpp"
#include "study/energy.hpp"
#include "study/inflow_memory.hpp"
#include "study/strata.hpp"
#include "study/water_values.hpp"

namespace drsddp::study {
namespace {

/// Storage is tried in so many equal notches from the lowest to full.
constexpr int kNotches = 200;
constexpr int kRoundsOfCuts = 12;
constexpr int kPathsInRound = 60;

using Trial = sddp::Follower::Trial;

/// The problem in which only a shortage, or a missed limit, costs anything.
model::MultistageProblem at_any_cost(const Case& study_case) {
  using hydro::Cost;
  model::MultistageProblem problem = study_case.formulation.problem;
  problem.final_cost.clear();
  for (int t = 0; t < base::count(problem.stages); ++t) {
    const hydro::StageLayout& layout = *study_case.formulation.stages[t];
    std::vector<model::Variable>& variables = problem.stages[t].variables;
    for (model::Variable& variable : variables) variable.cost = 0;
    for (const Cost kept : {Cost::flow_penalty, Cost::limit_penalty}) {
      for (const auto& [variable, price] : layout.costs.of(kept).terms)
        variables[variable].cost += price;
    }
    for (const auto& [node, price_per_mwh, mwh] : layout.shedding) {
      if (price_per_mwh >= study_case.settings.simulation.shortage_from_per_mwh)
        variables[mwh.index].cost += price_per_mwh * mwh.coefficient;
    }
  }
  return problem;
}

/// Sampled paths, and the states from which they are tried.
class Starts {
 public:
  Starts(const Case& study_case, const Sequences& sequences, const sddp::Policy& policy,
         const CurvesWanted& wanted)
      : case_(study_case),
        sequences_(sequences),
        wanted_(wanted),
        typical_(typical_states(study_case, policy, stages() - 1)) {
    const std::vector<int> nodes = nodes_of_reservoirs(study_case.system);
    for (int r = 0; r < base::count(nodes); ++r) {
      if (counts(nodes[r])) reservoirs_.push_back(r);
    }
  }

  int stages() const { return case_.settings.horizon.study_stages(); }
  int window(int step) const {
    return std::min(wanted_.window.value_or(stages()), sequences_.steps - step);
  }
  Strata strata(int step) const { return ranking_.stratify(step, window(step), 0); }

  /// The path from that step on, with the memory that it has by then.
  void begin(int sequence, int step, Trial& trial) const {
    const std::vector<hydro::Inflows> noise = sequences_.inflows(sequence);
    inflows::Memory memory = case_.initial_memory();
    for (int t = 0; t < step; ++t)
      memory = process_.after(case_.settings.horizon.start + t, memory, noise[t]);
    trial.first_step = step;
    trial.scenario = {typical_[step], {noise.begin() + step, noise.begin() + step + window(step)}};
    std::ranges::copy(memory, trial.scenario.initial_state.begin() + case_.decided_states());
  }

  void fill(int step, double share, std::vector<double>& state) const {
    for (const int r : reservoirs_) {
      const auto [lowest, highest] = storage_limits(case_, step, r);
      state[r] = std::lerp(lowest, highest, share);
    }
  }

  double stored_gwh(int step, double share) const {
    std::vector<double> storage(case_.reservoirs());
    fill(step, share, storage);
    return meter_.stored_gwh(storage);
  }

  bool runs_short(int stage, std::span<const double> variables) const {
    const std::vector<double> mwh =
        hydro::shortage_mwh(*case_.formulation.stages[stage], variables,
                            case_.settings.simulation.shortage_from_per_mwh);
    for (int n = 0; n < base::count(mwh); ++n) {
      if (mwh[n] > 0 && counts(n)) return true;
    }
    return false;
  }

 private:
  bool counts(int node) const {
    return wanted_.nodes.empty() || std::ranges::count(wanted_.nodes, node) > 0;
  }

  const Case& case_;
  const Sequences& sequences_;
  const CurvesWanted& wanted_;
  std::vector<std::vector<double>> typical_;
  std::vector<int> reservoirs_;
  inflows::Process process_ = process_of(case_);
  DryRanking ranking_{case_, sequences_};
  EnergyMeter meter_{case_.system};
};

/// Training seldom goes where these curves lie, so cuts are made along paths that start low.
void cut_at_low_storage(const Starts& starts, base::Random random, int paths,
                        sddp::Follower& follower) {
  const int stages = starts.stages();
  std::vector<Trial> trials(kPathsInRound);
  std::vector<Trial*> all;
  for (Trial& trial : trials) {
    // Only an early start gives cuts to an early stage.
    const int step = std::max(random.below(stages + stages / 4) - stages / 4, 0);
    const std::vector<int> dry =
        all.size() % 2 == 0 ? starts.strata(step).further : std::vector<int>{};
    starts.begin(dry.empty() ? random.below(paths) : dry[random.below(base::count(dry))], step,
                 trial);
    starts.fill(step, std::pow(random.uniform(), 2), trial.scenario.initial_state);
    all.push_back(&trial);
  }
  follower.run(all, {});
  std::vector<sddp::Follower::States> states(stages);
  for (const Trial& trial : trials) {
    int step = trial.first_step;
    if (step > 0) states[step - 1].push_back(trial.scenario.initial_state);
    for (const std::vector<double>& state : trial.states) states[step++ % stages].push_back(state);
  }
  follower.add_cuts(states);
}

/// The chance of shortage at each notch of one step. A path that is safe from one storage is taken
/// to be safe from any greater one, so most are run only once.
class Chances {
 public:
  Chances(const Starts& starts, int paths, sddp::Follower& follower)
      : starts_(starts), plain_(paths), follower_(follower) {}

  void move_to(int step) {
    step_ = step;
    strata_ = starts_.strata(step);
    known_.clear();
    std::vector<int> sequences(plain_);
    std::iota(sequences.begin(), sequences.end(), 0);
    sequences.insert(sequences.end(), strata_.further.begin(), strata_.further.end());
    std::map<int, Path> earlier = std::exchange(paths_, {});
    for (const int sequence : sequences) {
      Trial& trial = paths_[sequence].trial = std::move(earlier[sequence].trial);
      starts_.begin(sequence, step, trial);
    }
  }

  /// The lowest notch at which that part of the chance is at most the level, if there is one.
  std::optional<int> lowest_within(double level,
                                   const std::function<double(const Difference&)>& part,
                                   int guess) {
    // Trying a lower notch runs every safe path again, so the search goes down only if it must.
    constexpr int kFirstStride = 8;
    const auto is_within = [&](int notch) { return part(at(notch)) <= level; };
    int below = known_.empty() ? std::max(guess - kFirstStride, 0) : known_.begin()->first;
    for (int stride = 2 * kFirstStride; is_within(below); stride *= 2) {
      if (below == 0) return 0;
      below = std::max(below - stride, 0);
    }
    int above = kNotches + 1;
    for (const auto& [notch, chance] : known_) {
      if (part(chance) > level)
        below = std::max(below, notch);
      else if (notch > below)
        above = std::min(above, notch);
    }
    while (above - below > 1) {
      const int middle = (above + below) / 2;
      (is_within(middle) ? above : below) = middle;
    }
    return above > kNotches ? std::nullopt : std::optional(above);
  }

 private:
  struct Path {
    Trial trial;
    int short_at = -1;
    int safe_at = kNotches + 1;
  };

  const Difference& at(int notch) {
    if (known_.contains(notch)) return known_.at(notch);
    const auto is_in_doubt = [&](const Path& path) {
      return path.short_at < notch && notch < path.safe_at;
    };
    std::vector<Trial*> trials;
    for (auto& [sequence, path] : paths_) {
      if (!is_in_doubt(path)) continue;
      starts_.fill(step_, 1.0 * notch / kNotches, path.trial.scenario.initial_state);
      trials.push_back(&path.trial);
    }
    follower_.run(trials, std::bind_front(&Starts::runs_short, &starts_));
    std::vector<Tally> tallies(strata_.shares.size());
    for (auto& [sequence, path] : paths_) {
      if (is_in_doubt(path)) (path.trial.is_whole() ? path.safe_at : path.short_at) = notch;
      tallies[strata_.of(sequence)].add(0, notch <= path.short_at);
    }
    return known_[notch] = chance_of(strata_, tallies);
  }

  const Starts& starts_;
  int plain_;
  sddp::Follower& follower_;
  int step_ = 0;
  Strata strata_;
  std::map<int, Path> paths_;  ///< By sequence.
  std::map<int, Difference> known_;
};

/// `guess` is the lowest notch that the step before needed, and becomes this one's.
std::vector<CurvePoint> points_of_step(const Starts& starts, int step,
                                       std::span<const double> levels, Chances& chances,
                                       int& guess) {
  chances.move_to(step);
  const auto low_end = [](const Difference& chance) {
    return chance.interval.value_or(Interval{}).low;
  };
  const auto high_end = [](const Difference& chance) {
    return chance.interval.value_or(Interval{}).high;
  };
  guess = chances.lowest_within(levels.back(), low_end, guess).value_or(kNotches);
  const auto energy = [&](std::optional<int> notch) {
    return notch ? std::optional(starts.stored_gwh(step, 1.0 * *notch / kNotches)) : std::nullopt;
  };
  std::vector<CurvePoint> points;
  for (const double level : levels) {
    const std::optional<int> notch = chances.lowest_within(level, &Difference::estimate, guess);
    const std::optional<int> low = chances.lowest_within(level, low_end, guess);
    // The true storage may be anywhere in the notch below.
    points.push_back({step, level, starts.window(step),
                      notch ? std::optional(1.0 * *notch / kNotches) : std::nullopt, energy(notch),
                      energy(std::max(low.value_or(kNotches + 1) - 1, 0)),
                      energy(chances.lowest_within(level, high_end, guess))});
  }
  return points;
}

}  // namespace

std::vector<CurvePoint> risk_curves(Case study_case, const sddp::Policy& policy,
                                    const CurvesWanted& wanted,
                                    const std::function<void(int, int)>& on_progress) {
  constexpr int kLowStartStream = 0x10f;
  Settings& settings = study_case.settings;
  settings.simulation.years = settings.inflows.years;
  settings.simulation.samples = wanted.paths;
  settings.simulation.cycles = settings.horizon.steady_state ? 2 : 1;
  const Sequences sequences = make_sequences(study_case);
  admit_inflows(study_case, sequences.range);
  const Starts starts(study_case, sequences, policy, wanted);
  const model::MultistageProblem problem =
      wanted.saves_water ? at_any_cost(study_case) : study_case.formulation.problem;
  sddp::Follower follower(problem, wanted.saves_water ? sddp::Risk{} : study_case.risk,
                          wanted.saves_water ? sddp::Policy{} : policy, settings.solver);
  const int total = kRoundsOfCuts + starts.stages();
  for (int round = 0; round < kRoundsOfCuts; ++round) {
    cut_at_low_storage(starts,
                       base::Random::keyed(settings.simulation.seed, kLowStartStream, round),
                       wanted.paths, follower);
    on_progress(round + 1, total);
  }
  Chances chances(starts, wanted.paths, follower);
  std::vector<CurvePoint> points;
  for (int step = 0, guess = kNotches / 4; step < starts.stages(); ++step) {
    std::ranges::copy(points_of_step(starts, step, wanted.levels, chances, guess),
                      std::back_inserter(points));
    on_progress(kRoundsOfCuts + step + 1, total);
  }
  return points;
}

}  // namespace drsddp::study
