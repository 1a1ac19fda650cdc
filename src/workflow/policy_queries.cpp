#include "workflow/policy_queries.hpp"

#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "results/stage_tables.hpp"
#include "store/settling.hpp"
#include "study/energy.hpp"
#include "workflow/loading.hpp"

namespace drsddp::workflow {
namespace {

hydro::Inflows noise_at(const study::Case& study_case, const sddp::StatePoint& point,
                        const NamedValues& given) {
  std::vector<std::string> names = hydro::names_of(study_case.system.catchments);
  std::vector<std::optional<double>> fallbacks(names.size());
  for (const hydro::WeatherRecord& record : hydro::weather_records(study_case.system)) {
    names.push_back(record.name);
    fallbacks.emplace_back(1);
  }
  const std::vector<model::Outcome>& known = study_case.formulation.problem.opening_outcomes;
  if (point.opening && !known.empty()) {
    fallbacks.assign(known.front().noise.begin(), known.front().noise.end());
  }
  hydro::Inflows noise = values_in_order(given, names, fallbacks);
  for (const double value : noise) {
    if (std::abs(value) <= hydro::kMostInflow) continue;
    throw base::InputError({given.argument}, base::concat(value, " is more than any river"),
                           "Give inflows in the units of the system's record");
  }
  return noise;
}

}  // namespace

std::vector<std::string> policy_caveats(const std::filesystem::path& folder) {
  io::read_policy(folder);
  const io::RunSummary summary = io::read_summary(folder);
  std::vector<std::string> caveats = io::caveats(summary);
  if (const std::optional<std::string> why = io::why_unsettled(summary))
    caveats.push_back(base::concat("The policy has not settled: ", *why, '.'));
  return caveats;
}

PolicyQueries::PolicyQueries(const Study& request, const std::filesystem::path& policy) {
  LoadedCase loaded = load_case_of_policy(request, policy);
  io::SavedPolicy saved = load_policy(policy, loaded, io::Fit::inflows, request.observer);
  case_ = std::move(loaded.study_case);
  case_.risk = saved.record.risk;
  policy_ = std::move(saved.policy);
}

PolicyQueries::Values PolicyQueries::values(int step, const NamedValues& storage) const {
  const model::MultistageProblem& problem = case_.formulation.problem;
  const sddp::StatePoint point = point_at(problem, step, storage);
  const CostToGo found = cost_to_go_at(problem, policy_, case_.risk, point, case_.settings.solver);

  const std::vector<hydro::Reservoir>& lakes = case_.system.reservoirs;
  const study::EnergyMeter meter(case_.system);
  const auto stored = [&](int r) { return point.incoming_state[r]; };
  const auto value = [&](int r) { return 0 - found.slopes[r]; };  // Never minus zero.
  io::ResultTable table{"reservoirs", base::count(lakes)};
  table.add_step(point.stage, case_.settings.horizon.start + point.stage);
  table.add("reservoir", lakes, &hydro::Reservoir::name);
  table.add_where("storage_mm3", lakes, io::kInWater, stored);
  table.add_where("storage_gwh", lakes, io::kInEnergy, stored);
  table.add_where("water_value_per_mm3", lakes, io::kInWater, value);
  table.add("water_value_per_mwh", lakes, [&](const hydro::Reservoir& lake) {
    const int r = static_cast<int>(&lake - lakes.data());
    return meter.value_per_mwh(r, value(r));
  });
  return {found.cost, table};
}

void PolicyQueries::decide(int step, const NamedValues& storage, const NamedValues& inflows,
                           const io::TableSink& sink) const {
  const sddp::StatePoint point = point_at(case_.formulation.problem, step, storage);
  const hydro::Inflows noise = noise_at(case_, point, inflows);
  const study::Sequences given{.count = 1, .steps = 1, .names = {"as given"}, .inflows = [&](int) {
                                 return std::vector<hydro::Inflows>{noise};
                               }};
  study::Case rest = case_;
  hydro::InflowRange range(case_.system);
  range.cover(case_.settings.horizon.start + point.stage, noise);
  study::admit_inflows(rest, range);
  const sddp::Policy policy = begin_at(point, rest.formulation.problem, policy_);
  rest.formulation.stages = {std::shared_ptr(rest.formulation.stages[point.stage])};
  rest.risk.clear();
  rest.settings.horizon.start = case_.settings.horizon.start + point.stage;
  rest.settings.simulation.foresight = false;

  const io::TableSink of_one_step = [&](io::ResultTable table) {
    std::erase_if(table.columns, [](const io::ResultColumn& column) {
      return column.name == "sequence" || column.name == "terminal_cost" ||
             column.name == "discount_factor";
    });
    sink(table);
  };
  study::simulate(rest, policy, given, [&](const study::SimulatedSequence& sequence) {
    const hydro::System& system = case_.system;
    const hydro::StageResult& stage = sequence.stages.front();
    const io::SequenceStep at{"", point.stage, stage.date};
    of_one_step(io::totals_table("totals", at, sequence.stage_totals.front(),
                                 study::further_stage_quantities(*stage.layout)));
    io::tabulate_missed_limits(system, at, stage, of_one_step);
    io::tabulate_details(system, at, stage, of_one_step);
  });
}

}  // namespace drsddp::workflow
