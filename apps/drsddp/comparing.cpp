#include "comparing.hpp"

#include <algorithm>
#include <sstream>

#include "base/count.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "study/radii.hpp"
#include "text/names.hpp"

namespace drsddp::app {

std::vector<study::Radius> read_radii(const Arguments& arguments, const study::Settings& settings,
                                      base::Diagnostics& diagnostics) {
  const base::Location option{"--radii"};
  std::vector<study::Radius> radii;
  std::istringstream list(arguments.radii);
  for (std::string item; std::getline(list, item, ',');) {
    if (const std::optional<study::Radius> radius = io::parse_radius(io::trimmed(item))) {
      radii.push_back(*radius);
    } else {
      diagnostics.error(option, base::concat(io::in_quotes(item), " is not a radius of 0 or more"),
                        "Give numbers, fractions or k/m, with commas between: 0,0.01,1/30,2/m");
    }
  }
  return study::radii_to_compare(radii, settings, option, diagnostics);
}

const char* radius_noun(const study::Settings& settings) {
  return settings.risk.measure == ambiguity::Measure::cvar ? "weight" : "radius";
}

std::string difference_text(const study::Difference& difference,
                            std::string (*amount_text)(double)) {
  const auto with_sign = [&](double amount) {
    return base::concat(amount > 0 ? "+" : "", amount_text(amount));
  };
  if (!difference.interval) return with_sign(difference.estimate);
  return base::concat(with_sign(difference.estimate), " (", with_sign(difference.interval->low),
                      " to ", with_sign(difference.interval->high), ')');
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<int> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (int i = 0; i < base::count(row); ++i) widths[i] = std::max(widths[i], base::count(row[i]));
  }
  for (const std::vector<std::string>& row : rows) {
    std::string line;
    for (int i = 0; i < base::count(row); ++i) line += console::padded(row[i], widths[i] + 2);
    console::result(line);
  }
}

}  // namespace drsddp::app
