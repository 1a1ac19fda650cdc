#include "training_display.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "console.hpp"
#include "hydro/inflows.hpp"
#include "store/cuts.hpp"
#include "text/numbers.hpp"

namespace drsddp::app {
namespace {

constexpr double kSecondsBetweenRows = 10;

std::string table_line(const std::string& iteration, const std::string& bound,
                       const std::string& time, const std::string& solves, const std::string& gap) {
  return base::concat(console::padded(iteration, 9), console::padded(bound, 18),
                      console::padded(time, 11), console::padded(solves, 12),
                      gap.empty() ? "" : "   ", gap);
}

/// 1, 2, 5, 10, 20, 50 and so on.
bool is_round_iteration(int iteration) {
  while (iteration >= 10 && iteration % 10 == 0) iteration /= 10;
  return iteration == 1 || iteration == 2 || iteration == 5;
}

std::string gap_share_text(const sddp::GapEstimate& gap, double lower_bound) {
  return base::concat(console::percent(io::share_of_bound(gap.mean, lower_bound)), " +/- ",
                      console::percent(io::share_of_bound(gap.margin_95, lower_bound)));
}

std::string horizon_text(const hydro::Horizon& horizon) {
  return base::concat(horizon.steady_state ? "a steady state of " : "", horizon.stages,
                      horizon.stages == 1 ? " week from " : " weeks from ",
                      hydro::to_string(horizon.start));
}

std::string risk_text(const sddp::Risk& risk) {
  const bool uniform = std::ranges::count(risk, risk.front()) == std::ssize(risk);
  if (std::ranges::all_of(risk, ambiguity::is_risk_neutral)) return "none: the expected cost";
  ambiguity::Set shown = risk.front();
  shown.radius = io::parse_number(base::rounded_text(shown.radius)).value_or(shown.radius);
  return io::describe_set(shown) + (uniform ? "" : " in the first week, and varying by week");
}

}  // namespace

TrainingDisplay::TrainingDisplay(const study::Case& study_case, std::string label)
    : case_(study_case), label_(std::move(label)) {}

void TrainingDisplay::begin(const io::SavedRun& start, int processes) const {
  if (!label_.empty()) return;
  const hydro::System& system = case_.system;
  const hydro::InflowModel& inflows = case_.settings.inflows;
  console::progress(
      base::concat("Training ", horizon_text(case_.settings.horizon),
                   processes > 1 ? base::concat(" on ", processes, " processes") : ""));
  console::progress(base::concat("  system   reservoirs ", system.reservoirs.size(),
                                 ", hydro stations ", system.hydro_stations.size(),
                                 ", thermal stations ", system.thermal_stations.size(), ", nodes ",
                                 system.nodes.size()));
  console::progress(base::concat("  inflows  ", hydro::describe_years(inflows.years),
                                 " (m = ", inflows.years.size(), ')',
                                 inflows.first_stage_known ? ", first week known" : ""));
  console::progress("  risk     " + risk_text(case_.risk));
  if (!start.log.empty()) {
    console::progress(base::concat("  start    going on after iteration ", start.log.size()));
  } else if (const int cuts = io::count_cuts(start.state.policy); cuts > 0) {
    console::progress(base::concat("  start    ", cuts, " initial cuts"));
  }
  console::progress(
      '\n' + table_line("iteration", "lower bound", "time", "LP solves", "gap estimate (95%)"));
}

void TrainingDisplay::show(const sddp::IterationRecord& row) {
  if (label_.empty() && (is_round_iteration(row.iteration) ||
                         row.seconds >= printed_.seconds + kSecondsBetweenRows)) {
    print_row(row);
  }
  console::status(base::concat(label_, label_.empty() ? "" : ": ", "iteration ", row.iteration,
                               " of ", case_.settings.training.stop.iterations, ", lower bound ",
                               console::dollars(row.lower_bound), ", ", seconds_text(row.seconds)));
}

void TrainingDisplay::end(const sddp::IterationRecord& row) {
  if (!label_.empty()) return;
  if (row.iteration != printed_.iteration) print_row(row);
  console::progress("");
}

void TrainingDisplay::print_row(const sddp::IterationRecord& row) {
  console::progress(table_line(base::concat(row.iteration), console::dollars(row.lower_bound),
                               seconds_text(row.seconds), base::concat(row.counts.lp_solves()),
                               row.gap ? gap_share_text(*row.gap, row.lower_bound) : ""));
  printed_ = row;
}

void print_convergence(const io::RunSummary& summary) {
  const double lower = summary.lower_bound;
  print_footer_line("Lower bound", console::dollars(lower));
  if (summary.upper_bound) {
    const double upper = summary.upper_bound->value;
    print_footer_line("Upper bound", base::concat(console::dollars(upper), ", certified with ",
                                                  summary.upper_bound->points, " points a week"));
    if (summary.lower_bound_certified) {
      print_footer_line("Certified gap",
                        base::concat(console::dollars(upper - lower), " or ",
                                     console::percent(io::share_of_bound(upper - lower, lower))));
    }
  }
  if (summary.gap) {
    print_footer_line("Gap estimate", base::concat(console::dollars(summary.gap->mean), " or ",
                                                   gap_share_text(*summary.gap, lower), " (95%, ",
                                                   summary.gap->paths, " paths; not a proof)"));
  }
  for (const std::string& caveat : io::caveats(summary)) console::result(caveat);
}

void print_footer_line(const std::string& name, const std::string& value) {
  console::result(console::padded(name, -15) + value);
}

std::string seconds_text(double seconds) {
  const long hundredths = std::lround(100 * seconds);
  return base::concat(hundredths / 100, '.', hundredths / 10 % 10, hundredths % 10, " s");
}

}  // namespace drsddp::app
