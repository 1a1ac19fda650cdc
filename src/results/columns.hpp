#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "hydro/series.hpp"
#include "study/statistics.hpp"

/// The groups of columns that several files of results share.
namespace drsddp::io {

/// The layout that docs/outputs.md describes.
inline constexpr int kResultsFormatVersion = 1;

using Headings = std::vector<std::string>;

Headings joined_headings(std::initializer_list<Headings> groups);

/// step, year and week, then `rest`.
Headings step_headings(const Headings& rest);
/// sequence, step, year and week, then `rest`.
Headings sequence_headings(const Headings& rest);
/// `step` counts from 0.
std::array<int, 3> step_cells(int step, hydro::Date date);

/// min, a heading for each of study::kQuantileShares, and max.
Headings range_headings();

/// `name`, and the ends of its interval.
Headings difference_headings(const std::string& name);
std::array<std::optional<double>, 3> difference_cells(const study::Difference& difference);

}  // namespace drsddp::io
