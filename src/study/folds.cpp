#include "study/folds.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "study/sequences.hpp"

namespace drsddp::study {
namespace {

bool known_stage_is_in_training(const Settings& settings) {
  return settings.inflows.first_stage_known &&
         std::ranges::binary_search(settings.inflows.years, settings.horizon.start.year);
}

std::vector<int> years_read_by(const Settings& settings, int year) {
  return years_read(settings.horizon, year, simulated_steps(settings));
}

}  // namespace

std::vector<int> scorable_years(const Settings& settings) {
  std::vector<int> years = settings.inflows.years;
  std::erase_if(years, [&](int year) {
    return !std::ranges::includes(settings.inflows.years, years_read_by(settings, year));
  });
  return years;
}

std::vector<std::vector<int>> split_into_folds(const std::vector<int>& years, int count) {
  std::vector<std::vector<int>> folds(count);
  for (int i = 0; i < base::count(years); ++i) {
    folds[i * count / base::count(years)].push_back(years[i]);
  }
  return folds;
}

Settings holding_out(Settings settings, const std::vector<int>& held_out) {
  if (known_stage_is_in_training(settings)) settings.inflows.first_stage_known = false;
  settings.inflows.dia_all_years = false;
  settings.inflows.starts_usual = true;
  settings.simulation.foresight = false;
  for (const int year : held_out) {
    for (const int read : years_read_by(settings, year)) {
      std::erase(settings.inflows.years, read);
      settings.inflows.year_weights.erase(read);
    }
  }
  settings.simulation.years = held_out;
  settings.simulation.samples.reset();
  settings.simulation.worst_case = false;
  return settings;
}

void note_fold_settings(const Settings& settings, base::Diagnostics& diagnostics) {
  const hydro::InflowModel& inflows = settings.inflows;
  if (known_stage_is_in_training(settings)) {
    diagnostics.note(inflows.origin,
                     base::concat("The first ", settings.horizon.start.calendar->stage_word,
                                  " is taken as unknown, because its year, ",
                                  settings.horizon.start.year, ", is one of those held out"));
  }
  if (inflows.dia_all_years && inflows.dia_window > 1) {
    diagnostics.note(inflows.origin,
                     "The dependent-inflow adjustment uses each fold's training years, not all");
  }
  if (const int unscored = base::count(inflows.years) - base::count(scorable_years(settings))) {
    diagnostics.note(inflows.origin,
                     base::concat("Years that are trained on but not scored, as their "
                                  "sequences run on past inflows.years: ",
                                  unscored));
  }
}

}  // namespace drsddp::study
