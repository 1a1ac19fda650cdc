// One measurement, printed as JSON. scripts/benchmark interleaves them and takes the ratios.
#include <cmath>
#include <iostream>

#include "base/memory.hpp"
#include "base/text.hpp"
#include "contenders.hpp"
#include "workflow/workflow.hpp"

namespace drsddp::benchmark {
namespace {

Trace train_drsddp(const model::MultistageProblem& problem, const sddp::TrainingOptions& given) {
  Trace trace;
  sddp::TrainingOptions options = given;
  options.on_iteration = [&trace](const sddp::IterationRecord& record, const sddp::TrainingState&) {
    trace.record(record.lower_bound);
  };
  const sddp::SolveCounts counts = sddp::train(problem, options).counts;
  trace.lp_solves = counts.lp_solves();
  trace.pivots = counts.pivots;
  return trace;
}

std::string json_list(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) text += base::concat(text.empty() ? "" : ",", value);
  return base::concat('[', text, ']');
}

std::string measure(const std::string& method, const study::Case& study_case) {
  const model::MultistageProblem& problem = study_case.formulation.problem;
  sddp::TrainingOptions options = study::training_options(study_case);
  // The rivals estimate no gap.
  options.gap_paths = 0;
  if (method == "agreement") {
    const Agreement agreement = compare_kernel_with_clp(problem, options);
    return base::concat(R"({"kernel_solves":)", agreement.kernel_solves, R"(,"worst_relative":)",
                        agreement.worst_relative, R"(,"worst_at_zero":)", agreement.worst_at_zero,
                        '}');
  }
  const auto train = method == "drsddp"     ? train_drsddp
                     : method == "textbook" ? train_textbook
                     : method == "stopt"    ? train_stopt
                                            : nullptr;
  if (train == nullptr) throw std::invalid_argument("unknown method " + method);
  const Trace trace = train(problem, options);
  return base::concat(R"({"lp_solves":)", trace.lp_solves, R"(,"pivots":)", trace.pivots,
                      R"(,"peak_mb":)", std::lround(base::peak_memory_mb()), R"(,"bounds":)",
                      json_list(trace.bounds), R"(,"seconds":)", json_list(trace.seconds), '}');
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
    std::cerr << "usage: drsddp-benchmark drsddp|textbook|stopt|agreement CONFIG [key=value...]\n";
    return 2;
  }
  std::cout << drsddp::benchmark::measure(arguments[0], drsddp::benchmark::load_case(arguments))
            << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
