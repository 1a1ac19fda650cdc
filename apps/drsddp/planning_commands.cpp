#include "arguments.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "printing.hpp"

namespace drsddp::app {
namespace {

using Table = std::vector<std::vector<std::string>>;

AmountText money_of(const workflow::Study& job) {
  return [&job](double amount) { return job.observer.wording().money(amount); };
}

std::string three_figures(double amount) { return base::rounded_text(amount, 3); }

}  // namespace

void run_outlook(const Arguments& arguments, const workflow::Study& job) {
  const workflow::Outlook outlook = job.outlook(arguments.from, arguments.force);
  const study::FirstStage& first = outlook.figures.first;
  print_convergence(outlook.training, job.observer.wording());
  console::result("\nThe outlook for " + to_string(outlook.horizon.start));
  Table table{{"reservoir", "water value per MWh (how far it may yet move)"}};
  for (const auto& [reservoir, per_stored, per_mwh] : first.water_values)
    table.push_back({reservoir, per_mwh ? estimate_text(*per_mwh, money_of(job)) : "none"});
  print_table(table);
  print_figure("Expected price", money_of(job)(first.price_per_mwh.estimate) + " per MWh");
  print_figure("Chance of shortage",
               base::concat(estimate_text(outlook.figures.shortage.chance, base::percent_text),
                            " by ", to_string(outlook.horizon.last())));
  console::result("The page is " + outlook.report.string());
  print_place(outlook.folder, outlook.failure);
}

void run_risk_curves(const Arguments& arguments, const workflow::Study& job) {
  const auto [folder, start, points] = job.risk_curves(arguments.policy, arguments.curves);
  const auto gwh = [](std::optional<double> amount) {
    return amount ? base::rounded_text(*amount, 4) : "above full";
  };
  console::result("The stored energy that is needed at the start of " + to_string(start));
  Table table{{"chance of shortage", "GWh", "95% interval"}};
  for (const study::CurvePoint& point : points) {
    if (point.step > 0) break;
    table.push_back({base::percent_text(point.level), gwh(point.stored_gwh),
                     base::concat(gwh(point.stored_gwh_low), " to ", gwh(point.stored_gwh_high))});
  }
  print_table(table);
  print_place(folder);
}

void run_compare(const Arguments& arguments, const workflow::Study& job) {
  const workflow::Comparison compared = job.compare(arguments.force);
  console::result("Simulated each case on the same " + compared.sequences);
  Table table{{compared.noun, "mean cost", "gap", "price per MWh", "short", "CO2 Mt",
               "mean cost less the base's (95% interval)"}};
  constexpr double kTonnesPerMegatonne = 1e6;
  for (const auto& [name, folder, training, results] : compared.rows) {
    table.push_back({name, money_of(job)(results.total_cost.mean),
                     training.gap ? money_of(job)(training.gap->mean) : "none",
                     money_of(job)(results.price_per_mwh.own),
                     base::percent_text(results.share_short.own),
                     three_figures(results.co2_tonnes.own / kTonnesPerMegatonne)});
    if (table.size() > 2)
      table.back().push_back(difference_text(results.mean_cost_difference, money_of(job)));
  }
  print_table(table);
  print_place(compared.file, compared.failure);
}

void run_sweep(const Arguments& arguments, const workflow::Study& job) {
  const workflow::Comparison sweep = job.sweep(arguments.radii, arguments.force);
  console::result("Simulated each policy on the same " + sweep.sequences);
  Table table{{sweep.noun, "lower bound", "mean cost", "tail mean", "mean shedding",
               "mean cost less that at 0 (95% interval)"}};
  for (const auto& [radius, folder, training, results] : sweep.rows) {
    table.push_back(
        {radius, money_of(job)(training.lower_bound), money_of(job)(results.total_cost.mean),
         money_of(job)(results.total_cost.tail_mean), megawatt_hours(results.shed_mwh.mean)});
    if (table.size() > 2)
      table.back().push_back(difference_text(results.mean_cost_difference, money_of(job)));
  }
  print_table(table);
  print_place(sweep.file, sweep.failure);
}

}  // namespace drsddp::app
