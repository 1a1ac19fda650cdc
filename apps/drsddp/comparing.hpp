#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"
#include "drsddp/base/errors.hpp"
#include "study/settings.hpp"
#include "study/statistics.hpp"

/// What `sweep` and `tune` share.
namespace drsddp::app {

/// `--radii`, ascending from 0.
std::vector<study::Radius> read_radii(const Arguments& arguments, const study::Settings& settings,
                                      base::Diagnostics& diagnostics);

/// "weight" for cvar, and otherwise "radius".
const char* radius_noun(const study::Settings& settings);

/// "+$120 (-$30 to +$270)", with amounts as `amount_text` gives them.
std::string difference_text(const study::Difference& difference,
                            std::string (*amount_text)(double));

/// The rows as a table with its columns aligned on the right.
void print_table(const std::vector<std::vector<std::string>>& rows);

}  // namespace drsddp::app
