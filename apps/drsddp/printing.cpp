#include "printing.hpp"

#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "terminal.hpp"

namespace drsddp::app {

using base::concat;
using console::padded;
using workflow::Wording;

std::string megawatt_hours(double energy_mwh) {
  return concat(std::round(10 * energy_mwh) / 10, " MWh");
}

void print_footer_line(const std::string& name, const std::string& value) {
  console::result(padded(name, -15) + value);
}

void print_convergence(const io::RunSummary& summary, const Wording& wording) {
  const double lower = summary.lower_bound;
  print_footer_line("Lower bound", wording.money(lower));
  if (summary.upper_bound) {
    const double upper = summary.upper_bound->value;
    print_footer_line("Upper bound",
                      concat(wording.money(upper), ", certified with ", summary.upper_bound->points,
                             " points a ", wording.calendar->stage_word));
    if (summary.lower_bound_certified) {
      print_footer_line("Certified gap",
                        concat(wording.money(upper - lower), " or ",
                               base::percent_text(io::share_of_bound(upper - lower, lower))));
    }
  }
  if (summary.gap) {
    print_footer_line("Gap estimate", concat(wording.money(summary.gap->mean), " or ",
                                             gap_share_text(*summary.gap, lower), " (95%, ",
                                             summary.gap->paths, " paths; not a proof)"));
  }
  if (summary.water_value_shift) {
    print_footer_line(
        "Water values",
        concat("the first ", wording.calendar->stage_word, "'s moved by ",
               base::percent_text(*summary.water_value_shift), " over the later half of training"));
  }
  if (const std::optional<bool> converged = io::has_converged(summary)) {
    print_footer_line("Converged", concat(*converged ? "yes" : "no", ", against a target gap of ",
                                          base::percent_text(summary.gap_target)));
  }
  for (const std::string& caveat : io::caveats(summary)) console::result(caveat);
}

std::string estimate_text(const study::Difference& estimate, const AmountText& amount_text) {
  if (!estimate.interval) return amount_text(estimate.estimate);
  return concat(amount_text(estimate.estimate), " (", amount_text(estimate.interval->low), " to ",
                amount_text(estimate.interval->high), ')');
}

std::string difference_text(const study::Difference& difference, const AmountText& amount_text) {
  return estimate_text(difference, [&](double amount) {
    return concat(amount > 0 ? "+" : "", amount_text(amount));
  });
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<int> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (int i = 0; i < base::count(row); ++i) widths[i] = std::max(widths[i], base::count(row[i]));
  }
  for (const std::vector<std::string>& row : rows) {
    std::string line;
    for (int i = 0; i < base::count(row); ++i) line += padded(row[i], widths[i] + 2);
    console::result(line);
  }
}

void print_figure(const char* label, const std::string& figure) {
  console::result(concat("  ", padded(label, -22), figure));
}

void print_place(const std::filesystem::path& results,
                 const std::optional<base::SolveError>& failure) {
  console::result("Results are in " + results.string());
  if (failure) throw base::SolveError(*failure);
}

}  // namespace drsddp::app
