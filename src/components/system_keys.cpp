#include "components/system_keys.hpp"

#include <algorithm>
#include <cmath>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing penalty_table(FlowPenalties& penalties) {
  const FlowPenalties usual;
  const bool has_usual_prices = penalties.below_min_per_mwh == usual.below_min_per_mwh &&
                                penalties.above_max_per_mwh == usual.above_max_per_mwh;
  const Use::Need need = has_usual_prices ? Use::Need::optional : Use::Need::shown;
  const Number below{&penalties.below_min_per_mwh, "default penalty below a minimum flow"};
  const Number above{&penalties.above_max_per_mwh, "default penalty above a maximum flow"};
  Rows rows{{"below_min_flow_per_mwh", below, {need, usual.below_min_per_mwh}, "", always()},
            {"above_max_flow_per_mwh", above, {need, usual.above_max_per_mwh}, "", always()},
            {"energy_content", choice(penalties.energy_content, kPenaltyContentNames), Use{},
             "Whose water turns those prices into prices per m3."},
            {"energy_mwh_per_mm3",
             Number{&penalties.energy_mwh_per_mm3, "energy content for default penalties"}, Use{},
             "In place of that water's content."},
            {"negative_inflow_per_1000m3",
             Number{&penalties.negative_inflow_per_1000m3, "penalty on a negative inflow"}, Use{},
             "On what a dry place cannot lose. Default: more than the water could be worth."}};
  return {"the system", "penalties", {}, nullptr, std::move(rows)};
}

}  // namespace

Thing describe(System& system) {
  const Varying hours{&system.hours, "number of hours per block", By::block, "hours"};
  const Use hours_use =
      system.blocks.size() > 1 ? required("[48, 120]") : shown(system.calendar->usual_hours);
  const Things penalties{Form::single, {penalty_table(system.flow_penalties)}};
  const bool has_only_energy =
      !system.catchments.empty() && names_measured(system.catchments, false).empty();
  Rows rows{{"calendar", calendar_choice(system.calendar), {}, "What a stage is.", elsewhere()},
            {"currency", Name{&system.currency, nullptr, System().currency}, Use{},
             "A label for money. Default $.", Recording{When::never}},
            {"blocks", &system.blocks, shown(), "The load blocks' names. Default: one block.",
             Recording{When::always, "names", "load blocks"}},
            {"hours_per_block", hours, hours_use, "Required if there are several blocks.",
             Recording{When::unless_zero, "hours"}},
            {"stage_lengths", choice(system.has_real_lengths, {"as_given", "real"}), Use{},
             "real: each stage has its real hours, which the blocks share as in hours_per_block.",
             Recording{When::unless_usual, "stage_lengths"}}};
  if (system.is_hourly())
    std::erase_if(rows, [](const Property& row) {
      return row.key == "blocks" || row.key == "hours_per_block";
    });
  for (const Component& component : components()) {
    if (component.keys != nullptr) append_rows(rows, component.keys(system));
  }
  append_rows(rows,
              {{"inflows_cumecs", InflowRecord{&system.catchments, false},
                has_only_energy ? Use{} : shown(),
                "A CSV file with a column per catchment, or a series by reservoir or junction.",
                elsewhere()},
               {"inflows_mw", InflowRecord{&system.catchments, true}, Use{},
                "The same, for reservoirs that are measured in energy.", elsewhere()},
               {"penalties", penalties, {}, "Default penalties on soft flow limits."}});
  return {"", "", {}, &system.origin, std::move(rows)};
}

Thing describe(const System& system) { return describe(const_cast<System&>(system)); }

bool Quantity::has_sound_shape(const System& system) const {
  const int width = series->width;
  if (width != 1 && !(by == By::block && width == base::count(system.blocks))) return false;
  if (series->values.empty() || width == 0 || base::count(series->values) % width != 0)
    return false;
  if (series->kind == Series::Kind::dated) return true;
  return series->rows() == (series->kind == Series::Kind::yearly ? system.calendar->seasons : 1);
}

std::vector<Quantity> list_series(const System& system) {
  std::vector<Quantity> all;
  for_each_property(describe(system), [&](const Thing& thing, const Property& property,
                                          const base::Location& origin) {
    const auto* varying = std::get_if<Varying>(&property.value);
    const double usual = property.use.usual;
    if (varying == nullptr || (std::isinf(usual) && varying->series->is_always(usual))) return;
    all.push_back(
        {label_of(varying->label, thing), origin, varying->series, varying->range, varying->by});
  });
  for (const Catchment& catchment : system.catchments) {
    const std::string label = "inflow of " + catchment.name;
    const Range any{-kLargestNumber};
    all.push_back({label, catchment.origin, &catchment.inflow, any, By::record});
  }
  for (Quantity& quantity : all) {
    if (!quantity.series->origin.file.empty()) quantity.origin = quantity.series->origin;
  }
  return all;
}

int extend_past_study(System& system, const Horizon& horizon) {
  const int seasons = system.calendar->seasons;
  const Date study_end = horizon.start + (horizon.study_stages() - 1);
  int extended = 0;
  for_each_property(describe(system), [&](const Thing&, const Property& property, const auto&) {
    const auto* varying = std::get_if<Varying>(&property.value);
    if (varying == nullptr || varying->by == By::record) return;
    Series& series = *varying->series;
    if (series.covers(horizon.last()) || !series.covers(study_end) || series.rows() < seasons)
      return;
    while (!series.covers(horizon.last()))
      series.values.push_back(double{series.values.end()[-seasons * series.width]});
    ++extended;
  });
  return extended;
}

std::vector<Countable> countables() {
  std::vector<Countable> all;
  for (const Component& each : components())
    all.insert(all.end(), each.countables.begin(), each.countables.end());
  return all;
}

std::vector<std::string> name_columns() {
  std::vector<std::string> names;
  for (const Component& each : components())
    std::ranges::copy_if(each.table.headings, std::back_inserter(names), heads_names);
  return names;
}

bool can_read_series(const System& system) {
  const auto is_sound = [&](const Quantity& quantity) { return quantity.has_sound_shape(system); };
  return !system.blocks.empty() && std::ranges::all_of(list_series(system), is_sound);
}

}  // namespace drsddp::hydro
