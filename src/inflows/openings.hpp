#pragma once

#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"

namespace drsddp::inflows {

/// Lets so many of a stage's outcomes stand for all of them, and gives the rest no probability.
/// At the usual memory they keep the mean of each noise value, and the mean energy of each group of
/// outcomes from the driest to the wettest. `energy` has a term for each inflow, in the order
/// in which to add them up. More outcomes than `openings` must have a probability.
/// Stored policies rest on the result, so any other method needs a setting of its own.
void keep_openings(int openings, std::span<const model::Term> energy,
                   std::vector<model::Outcome>& outcomes);

}  // namespace drsddp::inflows
