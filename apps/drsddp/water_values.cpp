#include "study/water_values.hpp"

#include "base/text.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "failure.hpp"
#include "loading.hpp"
#include "results/water_values_folder.hpp"
#include "store/folder_lock.hpp"

namespace drsddp::app {
namespace {

constexpr int kDefaultLevels = 11;
constexpr int kMostLevels = 1001;

void print_national_curve(const study::StageValues& week) {
  console::result(base::concat("The value of water at the start of ", to_string(week.date),
                               ", with every reservoir equally full"));
  console::result("    Level  Stored GWh     Per MWh");
  for (const study::NationalValue& value : week.national) {
    console::result(base::concat(
        console::padded(base::rounded_text(100 * value.level, 3) + '%', 9),
        console::padded(base::rounded_text(value.stored_gwh, 5), 12),
        console::padded(value.per_mwh ? console::dollars(*value.per_mwh) : "none", 12)));
  }
}

}  // namespace

void run_water_values(const Arguments& arguments) {
  const int levels = arguments.points.value_or(kDefaultLevels);
  if (levels > kMostLevels) {
    throw base::InputError({"--points"}, base::concat(levels, " levels are too many"),
                           base::concat("Give at most ", kMostLevels));
  }
  LoadedCase loaded = load_case_of_policy(arguments);
  study::Case& study_case = loaded.study_case;
  const io::FolderLock lock(loaded.config.output);
  const io::SavedPolicy saved =
      load_policy(policy_folder(arguments, loaded.config), study_case, io::Fit::inflows);
  study_case.risk = saved.record.risk;

  console::progress(base::concat("Valuing water at ", levels, " levels in each week"));
  std::vector<study::StageValues> weeks;
  saving_failed_lp(loaded.config.output,
                   [&] { weeks = study::water_values(study_case, saved.policy, levels); });
  const std::filesystem::path folder = loaded.config.output / io::kWaterValuesFolder;
  io::write_water_values(folder, study_case.system, weeks, saved.fingerprint);
  print_national_curve(weeks.front());
  console::result(base::concat("Results are in ", folder.string()));
}

}  // namespace drsddp::app
