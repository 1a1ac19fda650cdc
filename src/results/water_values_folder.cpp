#include "results/water_values_folder.hpp"

#include "base/count.hpp"
#include "results/staged_folder.hpp"

namespace drsddp::io {
namespace {

ResultTable reservoir_value_rows(const hydro::System& system, int step,
                                 const study::StageValues& stage) {
  using Value = study::ReservoirValue;
  const std::vector<Value>& values = stage.reservoirs;
  const auto in_energy = [&](const Value& value) {
    return system.reservoirs[value.reservoir].in_energy;
  };
  const auto in_water = std::not_fn(in_energy);
  const auto storage = [&](int row) { return values[row].storage; };
  const auto typical = [&](int row) { return stage.typical_storage[values[row].reservoir]; };
  ResultTable table{"reservoirs", base::count(values)};
  const auto add_values = [&](const std::string& prefix, const std::vector<Value>& own) {
    table.add_where(prefix + "water_value_per_mm3", own, in_water,
                    [&](int row) { return own[row].per_stored; });
    table.add(prefix + "water_value_per_mwh", own, &Value::per_mwh);
  };
  table.add_step(step, stage.date);
  table.add("reservoir", values,
            [&](const Value& value) { return system.reservoirs[value.reservoir].name; });
  table.add("level", values, &Value::level);
  table.add_where("storage_mm3", values, in_water, storage);
  table.add_where("typical_mm3", values, in_water, typical);
  table.add_where("storage_gwh", values, in_energy, storage);
  table.add_where("typical_gwh", values, in_energy, typical);
  add_values("", values);
  for (const study::ValuesAtMemory& at : stage.at_memories)
    add_values(std::string(at.name) + '_', at.reservoirs);
  return table;
}

}  // namespace

void write_water_values(const std::filesystem::path& folder, const hydro::System& system,
                        std::span<const study::StageValues> stages,
                        const std::string& policy_fingerprint) {
  StagedFolder staged(folder, {"about.csv", "reservoirs.csv", "national.csv", "weights.csv"});
  const TableSink sink = staged.sink();
  ResultTable about{"about"};
  about.add("format_version", kResultsFormatVersion);
  about.add("policy_fingerprint", policy_fingerprint);
  about.add("currency", system.currency);
  about.add("has_weights", !stages.back().years.empty());
  about.add("last_step", stages.back().stage + 1);
  sink(about);
  for (const study::StageValues& stage : stages) {
    const int step = stage.stage;
    sink(reservoir_value_rows(system, step, stage));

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
  staged.commit();
}

}  // namespace drsddp::io
