#include "results/water_values_folder.hpp"

#include "base/count.hpp"
#include "results/columns.hpp"
#include "results/staged_folder.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {

void write_water_values(const std::filesystem::path& folder, const hydro::System& system,
                        std::span<const study::StageValues> weeks,
                        const std::string& policy_fingerprint) {
  StagedFolder staged(folder, {"about.csv", "reservoirs.csv", "national.csv", "weights.csv"});
  CsvWriter about(staged.path() / "about.csv", {"format_version", "policy_fingerprint"});
  CsvWriter reservoirs(staged.path() / "reservoirs.csv",
                       step_headings({"reservoir", "level", "storage_mm3", "typical_mm3",
                                      "water_value_per_mm3", "water_value_per_mwh"}));
  CsvWriter national(staged.path() / "national.csv",
                     step_headings({"level", "stored_gwh", "water_value_per_mwh", "cost_to_go"}));
  CsvWriter weights(
      staged.path() / "weights.csv",
      step_headings({"inflow_year", "inflow_gwh", "nominal_weight", "worst_case_weight"}));
  about.row(kResultsFormatVersion, policy_fingerprint);
  for (int step = 0; step < base::count(weeks); ++step) {
    const study::StageValues& week = weeks[step];
    const auto when = step_cells(step, week.date);
    for (const study::ReservoirValue& value : week.reservoirs) {
      reservoirs.row(when, system.reservoirs[value.reservoir].name, value.level, value.storage_mm3,
                     week.typical_mm3[value.reservoir], value.per_mm3, value.per_mwh);
    }
    for (const study::NationalValue& value : week.national) {
      national.row(when, value.level, value.stored_gwh, value.per_mwh, value.cost_to_go);
    }
    for (const study::YearWeight& year : week.years) {
      weights.row(when, year.year, year.inflow_gwh, year.nominal, year.worst_case);
    }
  }
  for (CsvWriter* file : {&about, &reservoirs, &national, &weights}) file->commit();
  staged.commit();
}

}  // namespace drsddp::io
