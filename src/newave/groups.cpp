#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "newave/parts.hpp"
#include "system/lookup.hpp"

namespace drsddp::io::newave {
namespace {

constexpr struct {
  Columns mode{2, 4, "the kind of penalty"};
  Columns month{6, 8, "the month of the charge"};
  Columns repeats{10, 12, "the flag for the years after the study"};
  Columns ree{2, 4, "the REE"};
  Columns per_mwh{12, 18, "the penalty"};
  MonthColumns percent{{1, 4, "the year"}, {7, 11, "a month's percentage"}, 6};
} kCurva;

/// A lake's water counts in the real plants of its chain in confhd.dat, and in no others.
std::optional<hydro::GroupMember> member_of(const Deck& deck, const Plants& plants,
                                            const Plant& plant) {
  const Plant& owner = plant.twin_of > 0 ? plants.all.at(plant.twin_of) : plant;
  const int r = hydro::index_named(deck.system.reservoirs, owner.name);
  std::vector<const Plant*> chain;
  for (int code = plant.code; code > 0; code = plants.all.at(code).next_in_ree) {
    const Plant& own = plants.all.at(code);
    if (own.twin_of == 0 && own.status != Status::ignored) chain.push_back(&own);
  }
  if (!plant.stores() || plant.status == Status::ignored || r < 0 || chain.empty())
    return std::nullopt;
  hydro::GroupMember member{owner.name};
  if (chain.front() != &owner) member.from = chain.front()->name;
  if (chain.back()->downstream > 0) member.to = plants.all.at(chain.back()->downstream).name;
  if (plant.live_mm3() != deck.system.reservoirs[r].max_storage.greatest())
    member.up_to_mm3 = std::min(plant.live_mm3(), owner.live_mm3());
  return member;
}

void read_safety_curves(Deck& deck, std::map<int, hydro::ReservoirGroup>& by_ree) {
  const bool is_seasonal = deck.setting({.label = "SAZ. VMINP"}) != 0;
  if (deck.setting({43}) == 0) return;
  FixedFile file = deck.open(Listed::curva);
  const Line& head = file.line(2);
  const bool charges_worst = head.integer_from(0, 1, kCurva.mode) == 1;
  const bool repeats = is_seasonal || head.integer(kCurva.repeats) != 0;
  std::map<int, double> penalties;
  for (const Line& line : file.section(4, "999"))
    penalties[line.integer(kCurva.ree)] = line.required(kCurva.per_mwh);
  for (const MonthlyTable& table : monthly_tables(file.section(3, "9999"), kCurva.percent)) {
    hydro::ReservoirGroup& group = entry_in(by_ree, table.heading, kCurva.ree, "ree.dat");
    group.min_share = deck.series(
        [&](Date date) { return table.at(deck, repeats ? date : deck.held(date)) / 100; });
    if (group.min_share.is_always(0)) continue;
    group.origin = table.heading.where;
    group.below_min_penalty_per_mwh =
        entry_in(penalties, table.heading, kCurva.ree, "the penalties above");
    if (charges_worst)
      group.charged_in_season = head.integer_from(1, hydro::kMonthly.seasons, kCurva.month);
  }
}

}  // namespace

void add_groups(Deck& deck, const Plants& plants) {
  std::map<int, hydro::ReservoirGroup> by_ree;
  for (const auto& [code, ree] : plants.rees)
    by_ree[code] = {.name = "REE " + ree.name, .origin = ree.origin};
  for (const auto& [code, plant] : plants.all) {
    if (auto member = member_of(deck, plants, plant))
      by_ree.at(plant.ree).members.push_back(std::move(*member));
  }
  read_safety_curves(deck, by_ree);
  std::vector<hydro::ReservoirGroup>& groups = deck.system.reservoir_groups;
  const auto add_union = [&](const std::string& name, const base::Location& origin,
                             const auto& takes) {
    hydro::ReservoirGroup all{.name = name, .origin = origin};
    for (const auto& [code, group] : by_ree) {
      if (takes(plants.rees.at(code)))
        all.members.insert(all.members.end(), group.members.begin(), group.members.end());
    }
    groups.push_back(std::move(all));
  };
  add_union("SIN", deck.system.origin, [](const Ree& /*ree*/) { return true; });
  for (const hydro::Node& node : deck.system.nodes)
    add_union(node.name, node.origin, [&](const Ree& ree) { return ree.node == node.name; });
  for (const auto& [code, group] : by_ree) groups.push_back(group);
  std::erase_if(groups, [](const hydro::ReservoirGroup& group) { return group.members.empty(); });
}

}  // namespace drsddp::io::newave
