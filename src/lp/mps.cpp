// CoinUtils writes MPS only to a path, and the engine touches no files.
#include "lp/mps.hpp"

#include <cctype>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::lp {
namespace {

using base::concat;

// Unique through its number, and readable as far as MPS allows.
std::string mps_name(char kind, int index, const std::string& name) {
  constexpr std::size_t kLongest = 80;
  std::string result = concat(kind, index, '_', name.substr(0, kLongest));
  for (char& letter : result) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0) letter = '_';
  }
  return result;
}

// No parameters and no pool: everything is a column or a row.
Program flattened(const ScaledProgram& program, const CutPool& cuts,
                  std::span<const double> parameters) {
  Program flat = program.original;
  flat.columns.push_back({{flat.future_floor, kInfinity}, flat.future_weight, "future cost"});
  for (Row& row : flat.rows) {
    double shift = 0;
    for (const Entry& entry : row.parameters) shift += entry.value * parameters[entry.index];
    row.limits = {row.limits.lower - shift, row.limits.upper - shift};
  }
  for (int cut = 0; cut < cuts.size(); ++cut) {
    const double unit = cuts.is_feasibility(cut) ? 1 : program.cost_unit;
    Row row{{cuts.intercept(cut, parameters.last(flat.carried_states)) * unit, kInfinity},
            {},
            {},
            "cut"};
    for (int k = 0; k < cuts.states(); ++k) {
      const int column = program.state_columns[k];
      row.columns.push_back({column, -cuts.slopes(cut)[k] * unit / program.column_unit[column]});
    }
    if (!cuts.is_feasibility(cut)) row.columns.push_back({program.future_column(), 1});
    flat.rows.push_back(row);
  }
  return flat;
}

std::string bound_lines(const std::string& name, Interval bounds) {
  return concat(
      std::isfinite(bounds.lower) ? concat(" LO BOUND ", name, ' ', bounds.lower, '\n')
                                  : concat(" MI BOUND ", name, '\n'),
      std::isfinite(bounds.upper) ? concat(" UP BOUND ", name, ' ', bounds.upper, '\n') : "");
}

}  // namespace

std::string to_mps(const ScaledProgram& program, const CutPool& cuts,
                   std::span<const double> parameters) {
  const Program flat = flattened(program, cuts, parameters);
  std::string rows = " N cost\n";
  std::string sides;
  std::string ranges;
  std::vector<std::vector<std::string>> column_entries(flat.columns.size());
  for (int i = 0; i < base::count(flat.rows); ++i) {
    const auto [lower, upper] = flat.rows[i].limits;
    if (!std::isfinite(lower) && !std::isfinite(upper)) continue;
    const std::string name = mps_name('r', i, flat.rows[i].name);
    const char type = lower == upper ? 'E' : std::isfinite(lower) ? 'G' : 'L';
    rows += concat(' ', type, ' ', name, '\n');
    sides += concat(" RHS ", name, ' ', type == 'L' ? upper : lower, '\n');
    if (type == 'G' && std::isfinite(upper))
      ranges += concat(" RANGE ", name, ' ', upper - lower, '\n');
    for (const Entry& entry : flat.rows[i].columns) {
      if (entry.value != 0) column_entries[entry.index].push_back(concat(name, ' ', entry.value));
    }
  }
  std::string columns;
  std::string bounds;
  for (int j = 0; j < base::count(flat.columns); ++j) {
    const std::string name = mps_name('x', j, flat.columns[j].name);
    columns += concat(' ', name, " cost ", flat.columns[j].cost, '\n');
    for (const std::string& entry : column_entries[j])
      columns += concat(' ', name, ' ', entry, '\n');
    bounds += bound_lines(name, flat.columns[j].bounds);
  }
  return concat("NAME stage FREE\nROWS\n", rows, "COLUMNS\n", columns, "RHS\n", sides, "RANGES\n",
                ranges, "BOUNDS\n", bounds, "ENDATA\n");
}

}  // namespace drsddp::lp
