#include "store/cuts.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <vector>

#include "base/count.hpp"
#include "stage/state.hpp"
#include "store/fingerprint.hpp"
#include "store/own_files.hpp"
#include "store/record_parts.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {
namespace {

constexpr const char* kSlopePrefix = "slope_per_";
constexpr const char* kTrialPrefix = "trial_";

/// A cut from elsewhere may have no trial state, which stays empty.
std::vector<double> picked_states(const std::vector<double>& values, std::span<const int> order) {
  std::vector<double> picked(values.empty() ? 0 : order.size());
  for (int i = 0; i < base::count(picked); ++i) picked[i] = values[order[i]];
  return picked;
}

std::vector<int> state_columns(const OwnCsvReader& table, const char* prefix,
                               std::span<const std::string> states) {
  std::vector<int> columns;
  for (const std::string& name : states) columns.push_back(table.column(prefix + name));
  return columns;
}

std::vector<double> numbers_in_columns(const OwnCsvReader& table, std::span<const int> columns) {
  std::vector<double> numbers;
  numbers.reserve(columns.size());
  for (const int column : columns) numbers.push_back(table.number(column));
  return numbers;
}

}  // namespace

void write_cuts(const std::filesystem::path& file, const sddp::Policy& policy,
                std::span<const std::string> states) {
  std::vector<std::string> header{"stage", "iteration", "feasibility", "intercept"};
  for (const std::string& name : states) header.push_back(kSlopePrefix + name);
  for (const std::string& name : states) header.push_back(kTrialPrefix + name);
  CsvWriter table(file, header);
  for (int stage = 0; stage < base::count(policy.cuts); ++stage) {
    for (const sddp::Cut& cut : policy.cuts[stage]) {
      const std::vector<std::string> no_trial(states.size() - cut.trial_state.size());
      table.row(stage + 1, cut.iteration, cut.feasibility ? 1 : 0, cut.plane.intercept,
                cut.plane.slopes, cut.trial_state, no_trial);
    }
  }
  table.commit();
}

sddp::Policy read_cuts(const std::filesystem::path& file, std::span<const std::string> states,
                       int stages) {
  OwnCsvReader table(file);
  const int stage = table.column("stage");
  const int iteration = table.column("iteration");
  const int feasibility = table.column("feasibility");
  const int intercept = table.column("intercept");
  const std::vector<int> slopes = state_columns(table, kSlopePrefix, states);
  const std::vector<int> trials = state_columns(table, kTrialPrefix, states);
  sddp::Policy policy;
  policy.cuts.resize(stages);
  while (table.next()) {
    const bool has_trial = !trials.empty() && !table.row().cell(trials.front()).empty();
    sddp::Cut& cut = policy.cuts[table.integer(stage, 1, stages) - 1].emplace_back();
    cut.plane = {table.number(intercept), numbers_in_columns(table, slopes)};
    if (has_trial) cut.trial_state = numbers_in_columns(table, trials);
    cut.iteration = table.integer(iteration, 0, std::numeric_limits<int>::max());
    cut.feasibility = table.integer(feasibility, 0, 1) == 1;
  }
  for (std::vector<sddp::Cut>& cuts : policy.cuts) {
    std::ranges::stable_sort(cuts, {}, &sddp::Cut::iteration);
  }
  return policy;
}

std::optional<int> state_like(const std::string& label, const NameIndex& states) {
  std::optional<int> position = states.find(label);
  if (position || !label.starts_with("due")) return position;
  const std::string place = label.substr(label.find("_mm3_") + 5);
  for (int ahead = std::stoi(label.substr(3)) - 1; ahead > 0 && !position; --ahead) {
    position = states.find(hydro::transit_label(ahead, place));
  }
  return position;
}

sddp::Policy reordered(sddp::Policy policy, std::span<const std::string> from,
                       std::span<const std::string> to) {
  if (std::ranges::equal(from, to)) return policy;
  const NameIndex positions(from);
  std::vector<int> order;
  for (const std::string& name : to) {
    const std::optional<int> position = state_like(name, positions);
    if (!position) throw std::logic_error("the policy has no state " + name);
    order.push_back(*position);
  }
  for (std::vector<sddp::Cut>& cuts : policy.cuts) {
    for (sddp::Cut& cut : cuts) {
      cut.plane.slopes = picked_states(cut.plane.slopes, order);
      cut.trial_state = picked_states(cut.trial_state, order);
    }
  }
  return policy;
}

std::string fingerprint_of(const sddp::Policy& policy, std::span<const std::string> states) {
  const std::vector<int> order = name_order(states);
  Fingerprint whole;
  for (const std::vector<sddp::Cut>& cuts : policy.cuts) {
    std::uint64_t sum = 0;
    for (const sddp::Cut& cut : cuts) {
      Fingerprint one;
      one.add_word(cut.feasibility ? 1 : 0).add(cut.plane.intercept);
      for (const int state : order) one.add(cut.plane.slopes[state]);
      sum += one.value();
    }
    whole.add_word(sum);
  }
  return whole.text();
}

int count_cuts(const sddp::Policy& policy) {
  int total = 0;
  for (const std::vector<sddp::Cut>& cuts : policy.cuts) total += base::count(cuts);
  return total;
}

}  // namespace drsddp::io
