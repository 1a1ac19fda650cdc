#include <algorithm>
#include <cmath>
#include <functional>

#include "arguments.hpp"
#include "base/count.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "mpi_transport.hpp"
#include "printing.hpp"
#include "terminal.hpp"

namespace drsddp::app {
namespace {

using base::concat;
using console::padded;
using workflow::Wording;

constexpr std::size_t kLongestNameBytes = 60;

const char* stop_reason_text(sddp::StopReason reason) {
  switch (reason) {
    case sddp::StopReason::iterations:
      return "the limit on iterations";
    case sddp::StopReason::time_limit:
      return "the time limit";
    case sddp::StopReason::gap:
      return "the gap estimate met its target";
    case sddp::StopReason::stalled:
      return "the lower bound stalled";
    case sddp::StopReason::interrupted:
      break;
  }
  return "interrupted";
}

std::string objective_phrase(const study::Objective& objective) {
  if (objective.kind == study::Objective::Kind::mean) return "mean cost";
  if (objective.kind == study::Objective::Kind::shed) return "mean shedding";
  return concat("mean cost of the dearest ", base::rounded_text(100 * objective.tail_share), '%');
}

/// The columns in Mm3 are left out if no reservoir has a size in it.
void print_storage(const std::vector<workflow::CaseSummary::Storage>& storage) {
  const bool has_water = !std::ranges::all_of(storage, &workflow::CaseSummary::Storage::in_energy);
  const auto figure = [](double value) { return base::rounded_text(value, 5); };
  const auto print_row = [&](const std::string& name, const std::vector<std::string>& cells) {
    std::string text = padded(console::shortened(name, kLongestNameBytes), -24);
    for (const std::string& cell : std::span(cells).subspan(has_water ? 0 : 2))
      text += padded(cell, 13);
    console::result(text);
  };
  console::result("");
  print_row("Reservoir", {"initial Mm3", "max Mm3", "initial GWh", "max GWh"});
  double initial_gwh = 0;
  double max_gwh = 0;
  for (const auto& [name, initial_storage, max_storage, gwh_per_stored, in_energy] : storage) {
    print_row(name,
              {in_energy ? "" : figure(initial_storage), in_energy ? "" : figure(max_storage),
               figure(initial_storage * gwh_per_stored), figure(max_storage * gwh_per_stored)});
    initial_gwh += initial_storage * gwh_per_stored;
    max_gwh += max_storage * gwh_per_stored;
  }
  print_row("All", {"", "", figure(initial_gwh), figure(max_gwh)});
}

/// A statistic that is by season is shown as its mean over the year.
void print_inflow_fit(const std::vector<inflows::FitStatistic>& statistics) {
  if (statistics.empty()) return;
  std::vector<std::vector<std::string>> table{{"Energy inflow", "record", "model", "independent"}};
  for (auto first = statistics.begin(); first != statistics.end();) {
    const auto last = std::find_if(first + 1, statistics.end(), [&](const auto& next) {
      return !next.season || next.name != first->name;
    });
    table.push_back(
        {first->stages ? concat(first->name, ", steps ", *first->stages) : first->name});
    std::ranges::replace(table.back()[0], '_', ' ');
    using Statistic = inflows::FitStatistic;
    for (const auto member : {&Statistic::record, &Statistic::model, &Statistic::independent}) {
      double mean = 0;
      for (auto each = first; each != last; ++each)
        mean += (*each).*member / static_cast<double>(last - first);
      table.back().push_back(base::rounded_text(std::round(100 * mean) / 100, 4));
    }
    first = last;
  }
  console::result("");
  print_table(table);
}

}  // namespace

void run_init(const Arguments& arguments, const workflow::Study& /*job*/) {
  for (const auto& file : workflow::write_example(arguments.example, arguments.folder)) {
    console::result(file.string());
  }
  console::progress(concat("This case is synthetic. In ", arguments.folder.string(),
                           ", run `drsddp train`, `drsddp simulate` and `drsddp report results`."));
}

void run_import(const Arguments& arguments, const workflow::Study& job) {
  const std::filesystem::path config = workflow::import_folder(
      {arguments.folder, arguments.run_file, arguments.fuel_storage, arguments.dc},
      arguments.output, arguments.force, job.observer);
  console::result(concat("Wrote ", config.string(), " and the system that it names."));
}

void run_validate(const Arguments& arguments, const workflow::Study& job) {
  const workflow::CaseSummary summary = job.validate();
  for (const auto& [label, fact] : summary.facts) console::result(padded(label, -12) + fact);
  print_storage(summary.storage);
  print_inflow_fit(summary.inflow_fit);
  const int warnings = summary.warnings;
  const std::string caution = concat(", with ", warnings, warnings == 1 ? " warning" : " warnings");
  console::result(
      concat('\n', arguments.config.string(), " is valid", warnings > 0 ? caution : "", '.'));
}

void run_train(const Arguments& arguments, const workflow::Study& job) {
  const std::unique_ptr<workflow::Processes> processes = join_cluster();
  const auto [folder, policy, summary] =
      job.train({arguments.resume, arguments.force, processes.get()});
  print_footer_line("Stopped", concat("after iteration ", summary.iterations, ": ",
                                      stop_reason_text(summary.stop_reason)));
  print_footer_line("Work",
                    concat(console::seconds_text(summary.seconds), ", ", summary.counts.lp_solves(),
                           " LP solves (", summary.counts.clp_solves, " by CLP), ",
                           std::lround(summary.peak_memory_mb), " MB"));
  print_footer_line("Policy", folder.string());
  print_convergence(summary, job.observer.wording());
}

void run_bound(const Arguments& arguments, const workflow::Study& job) {
  const auto [found, earlier_is_tighter, summary] = job.bound(arguments.points);
  const Wording& wording = job.observer.wording();
  print_footer_line("Work", concat(console::seconds_text(found.seconds), " on ", found.points,
                                   " points a ", wording.calendar->stage_word));
  if (earlier_is_tighter) {
    console::result("This gave " + wording.money(found.value) +
                    ", so the tighter bound from before stands.");
  }
  print_convergence(summary, wording);
}

void run_simulate(const Arguments& arguments, const workflow::Study& job) {
  const workflow::Simulation simulation = job.simulate(arguments.policy);
  const Wording& wording = job.observer.wording();
  const study::Summary& cost = simulation.total_cost;
  console::result("Simulated " + simulation.sequences);
  print_figure("Mean cost", wording.money(cost.mean));
  if (cost.standard_error && cost.standard_deviation) {
    const std::string tail = base::rounded_text(100 * simulation.settings.simulation.tail);
    print_figure("  its standard error", wording.money(*cost.standard_error));
    print_figure("Standard deviation", wording.money(*cost.standard_deviation));
    print_figure("Tail mean",
                 concat(wording.money(cost.tail_mean), " over the dearest ", tail, '%'));
    print_figure("Worst",
                 concat(wording.money(cost.worst), " in sequence ", simulation.worst_sequence));
  }
  print_figure("Mean shedding", megawatt_hours(simulation.mean_shed_mwh));
  print_figure("Chance of shortage",
               estimate_text(simulation.chance_of_shortage, base::percent_text));
  if (simulation.mean_regret) print_figure("Mean regret", wording.money(*simulation.mean_regret));
  if (const std::optional<workflow::HourlyMeans>& hourly = simulation.hourly) {
    print_figure("By the hour",
                 concat(wording.money(hourly->total_cost), ", ",
                        base::percent_text(std::abs(hourly->excess())),
                        hourly->excess() < 0 ? " below" : " above", " the cost in blocks"));
    print_figure("  its mean shedding", megawatt_hours(hourly->shed_mwh));
  }
  if (simulation.settings.horizon.steady_state) {
    console::result(concat("These costs cover the simulated ", wording.calendar->stages_word,
                           " alone; the bound covers all time."));
  }
  if (simulation.settings.horizon.post_study_stages > 0) {
    console::result(concat("Of the mean cost, ",
                           wording.money(cost.mean - simulation.mean_terminal_cost),
                           " is the study's own, and the rest comes after it."));
  }
  if (const int cycles = simulation.settings.simulation.cycles; cycles > 1) {
    console::result(
        concat("Each is the total of ", cycles, " cycles, which cycles.csv gives one by one."));
  }
  print_place(simulation.folder, simulation.failure);
}

void run_water_values(const Arguments& arguments, const workflow::Study& job) {
  const auto [folder, stages] =
      job.water_values(arguments.policy, {arguments.points, arguments.steps, arguments.typical});
  const Wording& wording = job.observer.wording();
  console::result(concat(
      "The value of water at the start of ", to_string(stages.front().date),
      arguments.typical ? ", at its typical storage" : ", with every reservoir equally full"));
  const study::StageValues& first = stages.front();
  const auto price = [&](const study::NationalValue& value) {
    return ' ' + padded(value.per_mwh ? wording.money(*value.per_mwh) : "none", 13);
  };
  std::string text = "    Level  Stored GWh       Per MWh";
  for (const study::ValuesAtMemory& at : first.at_memories)
    text += padded(concat("if ", at.name), 14);
  console::result(text);
  for (std::size_t k = 0; k < first.national.size(); ++k) {
    const study::NationalValue& value = first.national[k];
    text = concat(padded(base::rounded_text(100 * value.level, 3) + '%', 9),
                  padded(base::rounded_text(value.stored_gwh, 5), 12), price(value));
    for (const study::ValuesAtMemory& at : first.at_memories) text += price(at.national[k]);
    console::result(text);
  }
  print_place(folder);
}

void run_export_cuts(const Arguments& arguments, const workflow::Study& job) {
  const int weeks = job.export_cuts(arguments.to, arguments.policy);
  console::result(concat("Wrote the cuts of ", weeks, " weeks to ", arguments.to.string(), ", in ",
                         job.observer.wording().currency,
                         " and Mm3, with their settings beside them."));
}

void run_tune(const Arguments& arguments, const workflow::Study& job) {
  const workflow::TunedRadius tuned =
      job.tune({arguments.radii, arguments.folds, arguments.objective, arguments.models});
  const study::Tuning& tuning = tuned.tuning;
  const auto amount_text = [&](double amount) {
    return tuning.objective.kind == study::Objective::Kind::shed
               ? megawatt_hours(amount)
               : job.observer.wording().money(amount);
  };
  const std::string objective = objective_phrase(tuning.objective);
  console::result(concat("Scored on ", tuning.radii.front().results.size(), " held-out years in ",
                         tuning.folds.size(), " folds"));
  const bool by_model = tuning.radii.front().model != tuning.radii.back().model;
  std::vector<std::vector<std::string>> table{
      {by_model ? "model and " + tuned.radius_noun : tuned.radius_noun, objective,
       by_model ? "less the first (95% interval)" : "less that at 0 (95% interval)"}};
  for (const study::RadiusScore& scored : tuning.radii) {
    const std::string model = by_model ? hydro::to_string(scored.model) + ' ' : "";
    table.push_back({model + to_string(scored.radius), amount_text(scored.score)});
    if (&scored == &tuning.radii.front()) continue;
    table.back().push_back(difference_text(scored.difference, amount_text));
  }
  print_table(table);
  console::result(tuning.nested
                      ? concat("On years that played no part in it, choosing this way changes the ",
                               objective, " by ",
                               difference_text(tuning.nested->difference, amount_text), '.')
                      : "There are too few folds or years to score the choice itself.");
  console::result(tuned.verdict);
  console::result("The best is written to " + tuned.config.string());
  print_place(tuned.folder, tuned.failure);
}

void run_report(const Arguments& arguments, const workflow::Study& job) {
  const std::filesystem::path file = workflow::write_report(arguments.folder, job.observer);
  console::result("The report is in " + file.string());
}

}  // namespace drsddp::app
