#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "store/folder_lock.hpp"
#include "study/energy.hpp"
#include "system/lookup.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"

namespace drsddp::workflow {
namespace {

std::vector<double> read_levels(const std::string& text, base::Diagnostics& diagnostics) {
  std::set<double> levels;
  for (const std::string& item : base::comma_separated(text.empty() ? kDefaultRiskLevels : text)) {
    const double level = io::parse_number(io::trimmed(item)).value_or(0);
    if (level > 0 && level < 1) {
      levels.insert(level);
    } else {
      diagnostics.error({"--levels"}, io::in_quotes(item) + " is not a chance between 0 and 1",
                        base::concat("Give shares, with commas between: ", kDefaultRiskLevels));
    }
  }
  return {levels.begin(), levels.end()};
}

std::vector<int> read_nodes(const std::string& text, const hydro::System& system,
                            base::Diagnostics& diagnostics) {
  const io::NameIndex known(hydro::names_of(system.nodes));
  std::set<int> nodes;
  for (const std::string& name :
       known.find(text) ? std::vector{text} : base::comma_separated(text)) {
    if (const std::optional<int> node = known.find(name)) {
      nodes.insert(*node);
    } else {
      diagnostics.error({"--nodes"}, io::in_quotes(name) + " is not a node",
                        io::suggest_from(name, known.names()));
    }
  }
  const auto is_chosen = [&](int node) { return nodes.contains(node); };
  if (!nodes.empty() && std::ranges::none_of(study::nodes_of_reservoirs(system), is_chosen)) {
    diagnostics.error({"--nodes"}, "no reservoir has its first station at these nodes",
                      "Add a node that has storage");
  }
  return {nodes.begin(), nodes.end()};
}

study::CurvesWanted curves_wanted(const RiskCurveOptions& options, const study::Case& study_case,
                                  Observer& observer) {
  constexpr int kMostPaths = 5000;
  base::Diagnostics diagnostics;
  study::CurvesWanted wanted{read_levels(options.levels, diagnostics),
                             read_nodes(options.nodes, study_case.system, diagnostics)};
  wanted.saves_water = options.save_water;
  wanted.paths = kPaths.checked(options.paths.value_or(wanted.paths));
  if (wanted.paths > kMostPaths)
    diagnostics.error({kPaths.option}, base::concat(wanted.paths, " paths are too many"),
                      base::concat("Give at most ", kMostPaths));
  if (options.window) wanted.window = kWindow.checked(*options.window);
  if (const int stages = study_case.settings.horizon.study_stages(); wanted.window > stages)
    diagnostics.error({kWindow.option}, "the window is longer than the horizon",
                      base::concat("Give at most ", stages));
  observer.report(diagnostics);
  return wanted;
}

void warn_of_curves(std::span<const study::CurvePoint> points, const hydro::Horizon& horizon,
                    Observer& observer) {
  const auto shortened = std::ranges::find_if(
      points, [&](const auto& point) { return point.window < points.front().window; });
  if (shortened != points.end()) {
    observer.warn(
        {horizon.origin,
         base::concat(
             "From ", to_string(horizon.start + shortened->step),
             " on, the window ends with the horizon in ",
             to_string(horizon.start + (horizon.study_stages() - 1)),
             ". A later shortage is not counted, so the last part of each curve is too low"),
         "For curves that all look equally far ahead, the horizon must run on for one --window "
         "after the last stage that you need"});
  }
  const auto unmet =
      std::ranges::find_if(points, [](const auto& point) { return !point.stored_gwh; });
  if (unmet != points.end()) {
    observer.warn(
        {{},
         base::concat("In ", to_string(horizon.start + unmet->step),
                      ", even full reservoirs leave more than a ", base::percent_text(unmet->level),
                      " chance of shortage. A curve is blank wherever that is so"),
         "If cheap shedding is no shortage, set simulation.shortage_from_per_mwh"});
  }
  const auto is_open = [](const auto& point) { return point.stored_gwh && !point.stored_gwh_high; };
  if (const auto open = std::ranges::find_if(points, is_open); open != points.end()) {
    observer.warn(
        {{},
         base::concat(
             "In ", to_string(horizon.start + open->step), ", the curve of ",
             base::percent_text(open->level),
             " may be anywhere up to full. Its interval has no upper end wherever that is so"),
         "Raise --paths"});
  }
}

}  // namespace

RiskCurves Study::risk_curves(const std::filesystem::path& policy,
                              const RiskCurveOptions& options) const {
  LoadedCase loaded = load_case_of_policy(sampling_the_model(*this), policy);
  require_a_reservoir(loaded);
  study::Case& study_case = loaded.study_case;
  const study::CurvesWanted wanted = curves_wanted(options, study_case, observer);
  const io::FolderLock lock(loaded.config.output);
  const io::SavedPolicy saved = load_policy(policy, loaded, io::Fit::inflows, observer);
  study_case.risk = saved.record.risk;
  checked_fit(study_case, observer);
  RiskCurves curves{loaded.config.output / io::kRiskCurvesFolder,
                    study_case.settings.horizon.start};
  observer.on_progress(
      "Finding the storage at each chance of shortage, on samples of the inflow model");
  curves.points = saving_failed_lp(loaded.config.output, [&] {
    return study::risk_curves(study_case, saved.policy, wanted, [&](int done, int total) {
      observer.on_step(base::concat("Risk curves: ", done, " of ", total), done, total);
      stop_if_asked(observer);
    });
  });
  warn_of_curves(curves.points, study_case.settings.horizon, observer);
  io::write_risk_curves(curves.folder, study_case, wanted, curves.points, saved.fingerprint);
  return curves;
}

}  // namespace drsddp::workflow
