// One measurement, printed as JSON. scripts/benchmark interleaves them and takes the ratios.
#include <cmath>
#include <iostream>

#include "base/platform.hpp"
#include "base/text.hpp"
#include "contenders.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "workflow/workflow.hpp"

namespace drsddp::benchmark {
namespace {

double simulated_mean(const model::MultistageProblem& problem, const sddp::Policy& policy,
                      const sddp::SolverOptions& solver, int paths) {
  sddp::SimulationOptions options;
  options.sequences = paths;
  options.solver = solver;
  double sum = 0;
  sddp::simulate(problem, policy, options, [&sum](int, const auto& visits) {
    for (const model::StageSolution& visit : visits) sum += visit.present_value * visit.cost;
    sum += visits.back().present_value * visits.back().future_cost;
  });
  return sum / paths;
}

Trace train_drsddp(const model::MultistageProblem& problem, sddp::TrainingOptions options,
                   int simulated_paths) {
  Trace trace;
  const auto record_gap = [&trace](const std::optional<sddp::GapEstimate>& gap) {
    if (!gap) return;
    trace.gaps.push_back(gap->mean / trace.bounds.back());
    trace.gap_seconds.push_back(trace.seconds.back());
  };
  options.on_iteration = [&](const sddp::IterationRecord& record, const sddp::TrainingState&) {
    trace.record(record.lower_bound);
    record_gap(record.gap);
  };
  const sddp::TrainingResult result = sddp::train(problem, options);
  if (trace.gaps.empty() || trace.gap_seconds.back() < trace.seconds.back()) record_gap(result.gap);
  trace.lp_solves = result.counts.lp_solves();
  trace.pivots = result.counts.pivots;
  if (simulated_paths > 0) {
    trace.simulated_mean =
        simulated_mean(problem, result.state.policy, options.solver, simulated_paths);
  }
  return trace;
}

Trace train_by(const std::string& method, const study::Case& study_case,
               const sddp::TrainingOptions& options) {
  constexpr int kSimulatedPaths = 10'000;
  const model::MultistageProblem& problem = study_case.formulation.problem;
  if (method == "drsddp") return train_drsddp(problem, options, 0);
  if (method == "simulated") return train_drsddp(problem, options, kSimulatedPaths);
  if (method == "clp") return train_textbook(problem, options, warm_clp);
  if (method == "highs") return train_textbook(problem, options, warm_highs);
  if (method == "stopt") return train_stopt(problem, options);
  throw std::invalid_argument("unknown method " + method);
}

std::string json_list(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) text += base::concat(text.empty() ? "" : ",", value);
  return base::concat('[', text, ']');
}

std::string measure(const std::string& method, const study::Case& study_case) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  const sddp::TrainingOptions options = study::training_options(study_case);
  if (method == "agreement") {
    const Agreement agreement = compare_kernel_with_clp(problem, options);
    return base::concat(R"({"kernel_solves":)", agreement.kernel_solves, R"(,"worst_relative":)",
                        agreement.worst_relative, R"(,"worst_at_zero":)", agreement.worst_at_zero,
                        '}');
  }
  if (method == "hourly") {
    const HourlyRace race = race_by_the_hour(study_case, warm_highs);
    return base::concat(R"({"seconds":)", race.seconds, R"(,"rival_seconds":)", race.rival_seconds,
                        R"(,"worst_relative":)", race.worst_relative, '}');
  }
  const Trace trace = train_by(method, study_case, options);
  return base::concat(R"({"lp_solves":)", trace.lp_solves, R"(,"pivots":)", trace.pivots,
                      R"(,"peak_mb":)", std::lround(base::peak_memory_mb()), R"(,"bounds":)",
                      json_list(trace.bounds), R"(,"seconds":)", json_list(trace.seconds),
                      R"(,"gaps":)", json_list(trace.gaps), R"(,"gap_seconds":)",
                      json_list(trace.gap_seconds), R"(,"simulated_mean":)",
                      trace.simulated_mean ? base::concat(*trace.simulated_mean) : "null", '}');
}

study::Case load_case(const std::vector<std::string>& arguments) {
  std::vector<io::Override> overrides;
  for (auto setting = arguments.begin() + 2; setting != arguments.end(); ++setting) {
    const std::size_t equals = setting->find('=');
    overrides.push_back({setting->substr(0, equals), setting->substr(equals + 1)});
  }
  workflow::Observer silent;
  return workflow::Study{arguments[1], overrides, silent}.load().study_case;
}

}  // namespace
}  // namespace drsddp::benchmark

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 2) {
    std::cerr << "usage: drsddp-benchmark drsddp|simulated|clp|highs|stopt|agreement|hourly CONFIG"
                 " [key=value...]\n";
    return 2;
  }
  std::cout << drsddp::benchmark::measure(arguments[0], drsddp::benchmark::load_case(arguments))
            << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
