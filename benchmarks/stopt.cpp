#include <StOpt/sddp/LocalConstRegressionForSDDP.h>
#include <StOpt/sddp/LocalConstRegressionForSDDPGeners.h>
#include <StOpt/sddp/backwardSDDP.h>
#include <StOpt/sddp/forwardSDDP.h>

#include "base/count.hpp"
#include "base/random.hpp"
#include "contenders.hpp"
#include "plain_stage.hpp"

namespace drsddp::benchmark {
namespace {

using Regression = StOpt::LocalConstRegressionForSDDP;

// Independent noise: there is no Markov state to regress on.
class IndependentSamples : public StOpt::SimulatorSDDPBase {
 public:
  explicit IndependentSamples(int samples) : samples_(samples) {}
  int getNbSimul() const override { return samples_; }
  int getNbSample() const override { return samples_; }
  void updateDateIndex(const int& /*date*/) override {}
  Eigen::VectorXd getOneParticle(const int& /*simulation*/) const override { return {}; }
  Eigen::MatrixXd getParticles() const override { return {}; }
  void resetTime() override {}
  void updateSimulationNumberAndResetTime(const int& /*simulations*/) override {}

 private:
  int samples_;
};

// Dates are stage numbers. Going backward StOpt solves the later date, going forward the earlier.
class WeeklyLps : public StOpt::OptimizerSDDPBase {
 public:
  WeeklyLps(const model::MultistageProblem& problem, base::Random& random, Trace& trace)
      : problem_(problem), random_(random), trace_(trace) {}

  Eigen::ArrayXd oneStepBackward(const StOpt::SDDPCutOptBase& cuts,
                                 const std::tuple<std::shared_ptr<Eigen::ArrayXd>, int, int>& state,
                                 const Eigen::ArrayXd& /*particle*/,
                                 const int& sample) const override {
    PlainStage lp(problem_.stages[later_], presolved_clp, 0);
    solve(lp, later_, cuts.getCutsAssociatedToTheParticle(std::get<1>(state)), *std::get<0>(state),
          sample);
    std::vector<double> result = lp.slopes(problem_.stages[later_].outcomes[sample]);
    result.insert(result.begin(), lp.cost());
    return to_array(result);
  }

  double oneStepForward(const Eigen::ArrayXd& particle, Eigen::ArrayXd& state,
                        Eigen::ArrayXd& stored, const StOpt::SDDPCutOptBase& cuts,
                        const int& /*simulation*/) const override {
    PlainStage lp(problem_.stages[earlier_], presolved_clp, 0);
    solve(lp, earlier_, cuts.getCutsAssociatedToAParticle(particle), state,
          random_.below(base::count(problem_.stages[earlier_].outcomes)));
    stored = state = to_array(lp.outgoing_state());
    // Only StOpt's own stopping test, which is not run, would read a path's cost.
    return 0;
  }

  void updateDates(const double& earlier, const double& later) override {
    earlier_ = static_cast<int>(earlier);
    later_ = static_cast<int>(later);
  }
  Eigen::ArrayXd oneAdmissibleState(const double& /*date*/) override {
    return to_array(problem_.initial_state);
  }
  int getStateSize() const override { return base::count(problem_.initial_state); }
  std::shared_ptr<StOpt::SimulatorSDDPBase> getSimulatorBackward() const override {
    return std::make_shared<IndependentSamples>(base::count(problem_.stages.back().outcomes));
  }
  std::shared_ptr<StOpt::SimulatorSDDPBase> getSimulatorForward() const override {
    return std::make_shared<IndependentSamples>(1);
  }

 private:
  static Eigen::ArrayXd to_array(const std::vector<double>& values) {
    return Eigen::Map<const Eigen::ArrayXd>(values.data(), base::count(values));
  }

  void solve(PlainStage& lp, int stage, const Eigen::ArrayXXd& cuts, const Eigen::ArrayXd& state,
             int sample) const {
    for (const auto& cut : cuts.colwise())
      lp.add_cut({cut(0), {cut.data() + 1, cut.data() + cut.size()}});
    const model::Outcome& outcome =
        stage == 0 ? problem_.opening_outcomes.at(0) : problem_.stages[stage].outcomes[sample];
    trace_.pivots += lp.solve({state.data(), state.data() + state.size()}, outcome);
    ++trace_.lp_solves;
  }

  const model::MultistageProblem& problem_;
  base::Random& random_;
  Trace& trace_;
  int earlier_ = 0;
  int later_ = 0;
};

// StOpt passes its data between passes in files, here in the current directory.
constexpr const char* kRegressors = "stopt-regressors";
constexpr const char* kStates = "stopt-states";
constexpr const char* kCuts = "stopt-cuts";

void write_starting_archives(int stages, const Eigen::ArrayXd& initial_state) {
  gs::BinaryFileArchive regressors(kRegressors, "w");
  gs::BinaryFileArchive states(kStates, "w");
  for (int written = 1; written <= stages; ++written) {
    const Regression regression(written == stages, Eigen::ArrayXXd(), Eigen::ArrayXi());
    regressors << gs::Record(regression, "Regressor", "Top");
    StOpt::SDDPVisitedStates visited(1);
    visited.addVisitedStateForAll(std::make_shared<Eigen::ArrayXd>(initial_state), regression);
    states << gs::Record(visited, "States", "Top");
  }
}

}  // namespace

// The passes are called directly: StOpt's own loop stops when a noisy simulation crosses the bound.
Trace train_stopt(const model::MultistageProblem& problem, const sddp::TrainingOptions& options) {
  Trace trace;
  base::Random random({options.seed});
  const int stages = base::count(problem.stages);
  const std::shared_ptr<StOpt::OptimizerSDDPBase> lps =
      std::make_shared<WeeklyLps>(problem, random, trace);
  const Eigen::ArrayXd dates = Eigen::ArrayXd::LinSpaced(stages + 1, 0, stages).round();
  const Eigen::ArrayXd initial_state = lps->oneAdmissibleState(0);
  const StOpt::SDDPFinalCut no_final_cost(Eigen::ArrayXXd::Zero(1 + lps->getStateSize(), 1));
  write_starting_archives(stages, initial_state);
  const auto regressors = std::make_shared<gs::BinaryFileArchive>(kRegressors, "r");
  const auto cuts = std::make_shared<gs::BinaryFileArchive>(kCuts, "w+");
  for (int iteration = 0; iteration < options.stop.iterations; ++iteration) {
    trace.record(StOpt::backwardSDDP<Regression>(lps, lps->getSimulatorBackward(), dates,
                                                 initial_state, no_final_cost, regressors, kStates,
                                                 cuts));
    StOpt::forwardSDDP<Regression>(lps, lps->getSimulatorForward(), dates, initial_state,
                                   no_final_cost, true, regressors, cuts, kStates);
  }
  return trace;
}

}  // namespace drsddp::benchmark
