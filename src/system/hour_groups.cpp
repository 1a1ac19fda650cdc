#include "system/hour_groups.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

struct Group {
  std::vector<int> members;
  std::vector<double> mean;
};

/// What joining two groups adds to the squared error.
double cost_of_joining(const Group& a, const Group& b) {
  double sum = 0;
  for (int k = 0; k < base::count(a.mean); ++k)
    sum += (a.mean[k] - b.mean[k]) * (a.mean[k] - b.mean[k]);
  const double in_a = base::count(a.members);
  const double in_b = base::count(b.members);
  return sum * in_a * in_b / (in_a + in_b);
}

void join(Group& into, Group& other) {
  const double in_other = base::count(other.members);
  const double share = in_other / (in_other + base::count(into.members));
  for (int k = 0; k < base::count(into.mean); ++k)
    into.mean[k] += share * (other.mean[k] - into.mean[k]);
  into.members.insert(into.members.end(), other.members.begin(), other.members.end());
  other.members.clear();
}

/// Ward's method: joins the pair that adds least to the squared error, until few enough are left.
/// It needs no starting guess. The groups come in the order of their first members.
std::vector<Group> join_points(const HourlyMw& points, int wanted, bool only_neighbours) {
  const int size = base::count(points);
  std::vector<Group> groups;
  std::vector<int> left;
  for (int i = 0; i < size; ++i) {
    groups.push_back({{i}, points[i]});
    left.push_back(i);
  }
  constexpr double kUnknown = -1;
  std::vector costs(size, std::vector(size, kUnknown));
  while (base::count(left) > wanted) {
    std::pair best{0, 1};
    double least = kNoLimit;
    for (int i = 0; i + 1 < base::count(left); ++i) {
      for (int j = i + 1; j < (only_neighbours ? i + 2 : base::count(left)); ++j) {
        double& cost = costs[left[i]][left[j]];
        if (cost == kUnknown) cost = cost_of_joining(groups[left[i]], groups[left[j]]);
        if (cost >= least) continue;
        least = cost;
        best = {i, j};
      }
    }
    const int kept = left[best.first];
    join(groups[kept], groups[left[best.second]]);
    left.erase(left.begin() + best.second);
    for (const int other : left) costs[kept][other] = costs[other][kept] = kUnknown;
  }
  std::erase_if(groups, [](const Group& group) { return group.members.empty(); });
  return groups;
}

std::vector<std::vector<int>> typical_days(const HourlyMw& hours, int count, int blocks_per_day) {
  HourlyMw days(hours.size() / kHoursPerDay);
  for (int hour = 0; hour < base::count(hours); ++hour) {
    std::vector<double>& day = days[hour / kHoursPerDay];
    day.insert(day.end(), hours[hour].begin(), hours[hour].end());
  }
  const int width = base::count(hours.front());
  std::vector<std::vector<int>> blocks;
  for (const Group& typical : join_points(days, count, /*only_neighbours=*/false)) {
    HourlyMw mean_day;
    for (auto hour = typical.mean.begin(); hour != typical.mean.end(); hour += width)
      mean_day.emplace_back(hour, hour + width);
    for (const Group& part : join_points(mean_day, blocks_per_day, /*only_neighbours=*/true)) {
      std::vector<int>& block = blocks.emplace_back();
      for (const int day : typical.members) {
        for (const int hour : part.members) block.push_back(day * kHoursPerDay + hour);
      }
    }
  }
  blocks.resize(static_cast<std::size_t>(count) * blocks_per_day);
  return blocks;
}

}  // namespace

std::vector<std::vector<int>> group_hours(const HourlyMw& hours, const BlocksFromHours& wanted) {
  using Kind = BlocksFromHours::Kind;
  const int count = static_cast<int>(wanted.count);
  if (wanted.kind == Kind::typical_days) {
    return typical_days(hours, count,
                        static_cast<int>(wanted.blocks_per_day.value_or(kUsualBlocksPerDay)));
  }
  std::vector<Group> groups = join_points(hours, count, wanted.kind == Kind::in_sequence);
  if (wanted.kind == Kind::load_blocks)
    std::ranges::stable_sort(groups, {}, [](const Group& group) { return -group.mean.front(); });
  std::vector<std::vector<int>> blocks(count);
  std::ranges::transform(groups, blocks.begin(), &Group::members);
  return blocks;
}

}  // namespace drsddp::hydro
