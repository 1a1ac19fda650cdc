#include "results/planning_folders.hpp"

#include "base/count.hpp"
#include "base/text.hpp"
#include "results/staged_folder.hpp"
#include "store/own_files.hpp"
#include "study/energy.hpp"
#include "study/water_values.hpp"
#include "system/units.hpp"
#include "text/numbers.hpp"

namespace drsddp::io {
namespace {

ResultTable about_policy(const study::Case& study_case, const std::string& policy_fingerprint) {
  ResultTable about{"about"};
  about.add("format_version", kResultsFormatVersion);
  about.add("policy_fingerprint", policy_fingerprint);
  about.add("currency", study_case.system.currency);
  about.add("shortage_from_per_mwh", study_case.settings.simulation.shortage_from_per_mwh);
  return about;
}

class OutlookTables {
 public:
  OutlookTables(const study::Case& study_case, const Outlook& outlook,
                const EarlierOutlook& earlier, TableSink sink)
      : case_(study_case), outlook_(outlook), earlier_(earlier), sink_(std::move(sink)) {}

  void tabulate() const {
    const hydro::Date start = case_.settings.horizon.start;
    const std::optional<hydro::Date> before = earlier_.date;
    ResultTable about = about_policy(case_, outlook_.policy_fingerprint);
    about.add_step(0, start);
    about.add("steps", case_.settings.horizon.study_stages());
    about.add("previous_year", before ? std::optional(before->year) : std::nullopt);
    about.add(base::concat("previous_", start.calendar->stage_word),
              before ? std::optional(before->season) : std::nullopt);
    about.add("has_end_value", study::values_water_at_end(case_));
    about.add("forecast_members", base::count(case_.settings.inflows.forecast));
    about.add("forecast_steps", case_.settings.inflows.forecast_stages());
    sink_(about);
    tabulate_summary();
    for (int r = 0; r < case_.reservoirs(); ++r) sink_(lake_row(r));
    tabulate_dispatch();
  }

 private:
  void add_previous(const std::string& name, const std::string& column, ResultTable& row) const {
    const auto found = earlier_.figures.find({row.name, name_key(name), column});
    row.add("previous_" + column,
            found == earlier_.figures.end() ? std::nullopt : std::optional(found->second));
  }

  void tabulate_summary() const {
    const auto add = [&](const char* quantity, const std::optional<study::Difference>& value) {
      ResultTable row{"summary"};
      row.add("quantity", quantity);
      row.add_difference("value", value);
      add_previous(quantity, "value", row);
      sink_(row);
    };
    add("stored_gwh",
        study::Difference{meter_.stored_gwh(case_.formulation.problem.initial_state)});
    add("inflow_gwh", outlook_.first.inflow_gwh);
    add("water_value_per_mwh", outlook_.first.water_value_per_mwh);
    add("price_per_mwh", outlook_.first.price_per_mwh);
    add("shortage_probability", outlook_.shortage.chance);
    add("unserved_mwh", outlook_.shortage.unserved_mwh);
    add("total_cost", outlook_.total_cost);
  }

  ResultTable lake_row(int r) const {
    const hydro::Reservoir& lake = case_.system.reservoirs[r];
    const study::FirstStage::WaterValue& value = outlook_.first.water_values[r];
    const double mwh_per_stored = meter_.mwh_per_stored(r);
    const double full = study::storage_limits(case_, 0, r).second;
    const auto in_water = [&](double amount) {
      return lake.in_energy ? std::nullopt : std::optional(amount);
    };
    ResultTable row{"water_values"};
    row.add("reservoir", lake.name);
    row.add_difference("water_value_per_mwh", value.per_mwh);
    row.add("water_value_per_mm3", in_water(value.per_stored));
    row.add("storage_mm3", in_water(lake.initial_storage));
    row.add("stored_gwh", lake.initial_storage * mwh_per_stored / hydro::kMwhPerGwh);
    row.add("max_gwh", full * mwh_per_stored / hydro::kMwhPerGwh);
    row.add("share_full", full > 0 ? std::optional(lake.initial_storage / full) : std::nullopt);
    add_previous(lake.name, "water_value_per_mwh", row);
    add_previous(lake.name, "stored_gwh", row);
    return row;
  }

  void tabulate_dispatch() const {
    const std::vector<hydro::Node>& nodes = case_.system.nodes;
    for (const auto& [kind, name, node, mw] : outlook_.first.outputs) {
      ResultTable row{"dispatch"};
      row.add("kind", kind);
      row.add("name", name);
      row.add("node", nodes[node].name);
      row.add_difference("mean_mw", mw);
      sink_(row);
    }
    for (int n = 0; n < base::count(nodes); ++n) {
      ResultTable row{"prices"};
      row.add("node", nodes[n].name);
      row.add_difference("price_per_mwh", outlook_.first.node_prices[n]);
      add_previous(nodes[n].name, "price_per_mwh", row);
      sink_(row);
    }
  }

  const study::Case& case_;
  const Outlook& outlook_;
  const EarlierOutlook& earlier_;
  TableSink sink_;
  study::EnergyMeter meter_{case_.system};
};

}  // namespace

EarlierOutlook read_earlier_outlook(const std::filesystem::path& output,
                                    const hydro::Calendar& calendar) {
  const std::filesystem::path folder = output / kOutlookFolder;
  if (!is_there(folder / "about.csv")) return {};
  const auto open = [&](const std::string& table) {
    return OwnCsvReader(folder / (table + ".csv"), "The earlier outlook is damaged: ",
                        "Remove its outlook folder, to go on without a comparison");
  };
  OwnCsvReader about = open("about");
  if (!about.next()) about.refuse("it has no rows");
  if (about.number(about.column("format_version")) > kResultsFormatVersion ||
      !about.headings().find(calendar.stage_word))
    return {};
  EarlierOutlook earlier{hydro::Date{
      about.integer(about.column("year"), 1, std::numeric_limits<int>::max()),
      about.integer(about.column(calendar.stage_word), 1, calendar.seasons), &calendar}};
  for (const auto& [table, key] :
       {std::pair{"summary", "quantity"}, {"water_values", "reservoir"}, {"prices", "node"}}) {
    for (OwnCsvReader rows = open(table); rows.next();) {
      for (const std::string& column : rows.headings().names()) {
        if (const std::optional<double> value = parse_number(rows.row().cell(rows.column(column))))
          earlier.figures[{table, name_key(rows.row().cell(rows.column(key))), column}] = *value;
      }
    }
  }
  return earlier;
}

void write_outlook(const std::filesystem::path& folder, const study::Case& study_case,
                   const Outlook& outlook, const EarlierOutlook& earlier) {
  StagedFolder staged(
      folder, {"about.csv", "summary.csv", "water_values.csv", "dispatch.csv", "prices.csv"});
  OutlookTables(study_case, outlook, earlier, staged.sink()).tabulate();
  staged.commit();
}

void write_risk_curves(const std::filesystem::path& folder, const study::Case& study_case,
                       const study::CurvesWanted& wanted, std::span<const study::CurvePoint> points,
                       const std::string& policy_fingerprint) {
  StagedFolder staged(folder, {"about.csv", "curves.csv"});
  const TableSink sink = staged.sink();
  std::vector<std::string> nodes;
  for (const int node : wanted.nodes) nodes.push_back(study_case.system.nodes[node].name);
  ResultTable about = about_policy(study_case, policy_fingerprint);
  about.add("nodes", base::join(nodes, ", "));
  about.add("window", wanted.window);
  about.add("saves_water", wanted.saves_water);
  about.add("paths", wanted.paths);
  about.add("steps", study_case.settings.horizon.study_stages());
  sink(about);
  for (const study::CurvePoint& point : points) {
    ResultTable row{"curves"};
    row.add_step(point.step, study_case.settings.horizon.start + point.step);
    row.add("level", point.level);
    row.add("stored_gwh", point.stored_gwh);
    row.add("stored_gwh_low", point.stored_gwh_low);
    row.add("stored_gwh_high", point.stored_gwh_high);
    row.add("share_full", point.share_full);
    row.add("window_steps", point.window);
    sink(row);
  }
  staged.commit();
}

}  // namespace drsddp::io
