#include "study/drought_guide.hpp"

#include <algorithm>
#include <memory>

#include "base/count.hpp"
#include "inflows/training_record.hpp"
#include "study/energy.hpp"
#include "study/inflow_memory.hpp"

namespace drsddp::study {
namespace {

// The shares of the paths: see docs/method.md. The rest are sampled as usual.
constexpr double kDroughtShare = 0.2;
constexpr double kRecordedShare = 0.1;
constexpr double kLowStartShare = 0.3;  // Of those two kinds.
constexpr int kDrawsPerDrought = 20;
/// Keeps these draws apart from the engine's with the same seed.
constexpr int kGuideStream = 0xd40;

class DroughtGuide {
 public:
  explicit DroughtGuide(const Case& study_case)
      : process_(process_of(study_case)),
        record_(study_case.system, study_case.settings.inflows),
        memories_(record_.memories(process_.model)),
        meter_(study_case.system),
        horizon_(study_case.settings.horizon),
        seed_(study_case.settings.training.seed),
        year_weights_(hydro::nominal_weights(study_case.settings.inflows)) {
    const model::MultistageProblem& problem = study_case.formulation.problem;
    const model::Stage& first = problem.stages.front();
    for (int k = 0; k < study_case.decided_states(); ++k) {
      initial_.push_back(problem.initial_state[k]);
      const bool is_water = study_case.formulation.states[k].place >= 0;
      const double lowest = is_water ? first.variables[first.outgoing_state[k]].lower : initial_[k];
      lowest_.push_back(std::min(lowest, initial_[k]));
    }
    for (const model::Stage& stage : problem.stages) {
      double& usual = usual_gwh_.emplace_back();
      for (const model::Outcome& outcome : stage.outcomes) {
        usual += outcome.probability * meter_.inflow_gwh(outcome.noise, 1);
      }
    }
  }

  std::optional<model::Scenario> path(int iteration, int index) const {
    base::Random random = base::Random::keyed(seed_, kGuideStream, iteration, index);
    const double kind = random.uniform();
    if (kind >= kDroughtShare + kRecordedShare) return std::nullopt;
    const int first = random.pick(year_weights_) * record_.seasons() + horizon_.start.season - 1;
    model::Scenario scenario{initial_};
    if (random.uniform() < kLowStartShare) {
      const double share = random.uniform();
      for (int r = 0; r < base::count(initial_); ++r) {
        scenario.initial_state[r] = lowest_[r] + share * (initial_[r] - lowest_[r]);
      }
    }
    std::ranges::copy(memories_[first], std::back_inserter(scenario.initial_state));
    scenario.noise = kind < kDroughtShare ? driest_draw(memories_[first], random) : recorded(first);
    return scenario;
  }

 private:
  // For as long as the training years run on.
  std::vector<hydro::Inflows> recorded(int first) const {
    std::vector<hydro::Inflows> steps{record_[first]};
    for (int stage = first + 1; stage < std::min(first + horizon_.stages, record_.size()) &&
                                record_.follows(stage, 1) && record_.weight(stage) > 0;
         ++stage) {
      steps.push_back(record_[stage]);
    }
    return steps;
  }

  // Dryness is the shortfall from the usual that a lake would have to cover, summed over time.
  std::vector<hydro::Inflows> driest_draw(const inflows::Memory& start,
                                          base::Random& random) const {
    std::vector<hydro::Inflows> driest;
    double greatest_dryness = -1;
    for (int draw = 0; draw < kDrawsPerDrought; ++draw) {
      inflows::Memory memory = start;
      std::vector<hydro::Inflows> steps;
      double shortfall = 0;
      double dryness = 0;
      for (int t = 0; t < horizon_.stages; ++t) {
        steps.push_back(process_.draw(horizon_.start + t, memory, random));
        shortfall = std::max(0.0, shortfall + usual_gwh_[t] - meter_.inflow_gwh(steps.back(), 1));
        dryness += shortfall;
      }
      if (dryness <= greatest_dryness) continue;
      greatest_dryness = dryness;
      driest = std::move(steps);
    }
    return driest;
  }

  inflows::Process process_;
  inflows::TrainingRecord record_;
  std::vector<inflows::Memory> memories_;
  EnergyMeter meter_;
  hydro::Horizon horizon_;
  std::uint64_t seed_;
  std::vector<double> year_weights_;
  std::vector<double> initial_;
  std::vector<double> lowest_;
  std::vector<double> usual_gwh_;  ///< By stage, in an hour.
};

}  // namespace

Guide drought_guide(const Case& study_case) {
  if (study_case.memory.forecasts.empty()) return {};
  return [guide = std::make_shared<const DroughtGuide>(study_case)](int iteration, int path) {
    return guide->path(iteration, path);
  };
}

}  // namespace drsddp::study
