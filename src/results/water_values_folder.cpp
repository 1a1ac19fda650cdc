#include "results/water_values_folder.hpp"

#include "base/count.hpp"
#include "results/staged_folder.hpp"

namespace drsddp::io {

void tabulate_water_values(const hydro::System& system, std::span<const study::StageValues> stages,
                           const TableSink& sink) {
  for (int step = 0; step < base::count(stages); ++step) {
    const study::StageValues& stage = stages[step];
    ResultTable reservoirs{"reservoirs", base::count(stage.reservoirs)};
    reservoirs.add_step(step, stage.date);
    reservoirs.add("reservoir", stage.reservoirs,
                   [&](const auto& value) { return system.reservoirs[value.reservoir].name; });
    reservoirs.add("level", stage.reservoirs, &study::ReservoirValue::level);
    reservoirs.add("storage_mm3", stage.reservoirs, &study::ReservoirValue::storage_mm3);
    reservoirs.add("typical_mm3", stage.reservoirs,
                   [&](const auto& value) { return stage.typical_mm3[value.reservoir]; });
    reservoirs.add("water_value_per_mm3", stage.reservoirs, &study::ReservoirValue::per_mm3);
    reservoirs.add("water_value_per_mwh", stage.reservoirs, &study::ReservoirValue::per_mwh);
    for (const study::ValuesAtMemory& at : stage.at_memories) {
      const std::string heading = std::string(at.name) + "_water_value_per_";
      reservoirs.add(heading + "mm3", at.reservoirs, &study::ReservoirValue::per_mm3);
      reservoirs.add(heading + "mwh", at.reservoirs, &study::ReservoirValue::per_mwh);
    }
    sink(reservoirs);

    ResultTable national{"national", base::count(stage.national)};
    national.add_step(step, stage.date);
    national.add("level", stage.national, &study::NationalValue::level);
    national.add("stored_gwh", stage.national, &study::NationalValue::stored_gwh);
    national.add("water_value_per_mwh", stage.national, &study::NationalValue::per_mwh);
    national.add("cost_to_go", stage.national, &study::NationalValue::cost_to_go);
    for (const study::ValuesAtMemory& at : stage.at_memories) {
      national.add(std::string(at.name) + "_water_value_per_mwh", at.national,
                   &study::NationalValue::per_mwh);
    }
    sink(national);

    ResultTable weights{"weights", base::count(stage.years)};
    weights.add_step(step, stage.date);
    weights.add("inflow_year", stage.years, &study::YearWeight::year);
    weights.add("inflow_gwh", stage.years, &study::YearWeight::inflow_gwh);
    weights.add("nominal_weight", stage.years, &study::YearWeight::nominal);
    weights.add("worst_case_weight", stage.years, &study::YearWeight::worst_case);
    sink(weights);
  }
}

void write_water_values(const std::filesystem::path& folder, const hydro::System& system,
                        std::span<const study::StageValues> stages,
                        const std::string& policy_fingerprint) {
  StagedFolder staged(folder, {"about.csv", "reservoirs.csv", "national.csv", "weights.csv"});
  const TableSink sink = staged.sink();
  ResultTable about{"about"};
  about.add("format_version", kResultsFormatVersion);
  about.add("policy_fingerprint", policy_fingerprint);
  sink(about);
  tabulate_water_values(system, stages, sink);
  staged.commit();
}

}  // namespace drsddp::io
