#include "study/shortage.hpp"

#include "base/count.hpp"
#include "study/energy.hpp"

namespace drsddp::study {

Shortage::Shortage(const Case& study_case, const Sequences& sequences)
    : case_(study_case),
      sequences_(sequences),
      strata_(DryRanking(study_case, sequences)
                  .stratify(0, sequences.steps,
                            EnergyMeter(study_case.system)
                                .stored_gwh(study_case.formulation.problem.initial_state))),
      periods_{{Span::horizon, 0, sequences.steps}} {
  for (int step = 0; step < sequences.steps; ++step) {
    if (step == 0 || (case_.settings.horizon.start + step).season == 1)
      periods_.push_back({Span::year, step, 0});
    ++periods_.back().steps;
  }
  for (int step = 0; step < sequences.steps; ++step) periods_.push_back({Span::step, step});
  for (Period& period : periods_)
    period.tallies.assign(case_.system.nodes.size() + 1, std::vector<Tally>(strata_.shares.size()));
}

void Shortage::add(const SimulatedSequence& sequence) {
  while (next_sequence_ < sequence.index) tally_failure(next_sequence_++);
  tally(next_sequence_++, sequence.shortage_mwh);
}

void Shortage::add_drier(const sddp::Policy& policy,
                         const std::function<void(int, int)>& on_progress) {
  while (next_sequence_ < sequences_.count) tally_failure(next_sequence_++);
  const std::vector<int>& further = strata_.further;
  if (further.empty()) return;
  sddp::SimulationOptions options = simulation_options(case_, sequences_);
  options.sequences = base::count(further);
  options.scenario = [&](int index) {
    return model::Scenario{{}, sequences_.inflows(further[index])};
  };
  options.on_failure = [&](int index, const base::SolveError&) { tally_failure(further[index]); };
  options.settles_marginals = false;
  sddp::simulate(case_.formulation.problem, policy, options,
                 [&](int index, std::span<const model::StageSolution> solutions) {
                   tally(further[index], shortage_of(case_, solutions));
                   on_progress(index + 1, options.sequences);
                 });
}

void Shortage::tally(int sequence, const std::vector<std::vector<double>>& mwh) {
  const int stratum = strata_.of(sequence);
  for (Period& period : periods_) {
    double anywhere = 0;
    for (int n = 0; n < base::count(case_.system.nodes); ++n) {
      double here = 0;
      for (const auto& step : std::span(mwh).subspan(period.first_step, period.steps))
        here += step[n];
      period.tallies[n + 1][stratum].add(here, here > 0);
      anywhere += here;
    }
    period.tallies.front()[stratum].add(anywhere, anywhere > 0);
  }
}

void Shortage::tally_failure(int sequence) {
  periods_.front().tallies.front()[strata_.of(sequence)].add(0, true);
}

std::vector<Shortage::Risk> Shortage::risks() const {
  std::vector<Risk> all;
  for (const Period& period : periods_) {
    for (int place = 0; place < base::count(period.tallies); ++place) {
      all.push_back({period.span, period.first_step, place - 1,
                     chance_of(strata_, period.tallies[place]),
                     mean_amount(strata_, period.tallies[place])});
    }
  }
  return all;
}

}  // namespace drsddp::study
