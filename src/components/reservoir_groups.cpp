#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "components/component.hpp"
#include "system/group_meter.hpp"

namespace drsddp::hydro {
namespace {

const Among kGroupedReservoirs{"reservoir",
                               [](const System& system) { return names_of(system.reservoirs); }};

Thing member_table(GroupMember& member, ReservoirGroup& group) {
  const std::string name = base::concat(member.reservoir, " from ", member.from);
  Rows rows{{"reservoir",
             Name{&member.reservoir, &kGroupedReservoirs},
             required("Lake"),
             "",
             {When::always, name}},
            {"from", Name{&member.from, &kWaters}, Use{},
             "Only the stations from this place down count.", elsewhere()},
            {"to",
             Name{&member.to, &kWaters},
             Use{},
             "Only the stations down to this place count.",
             {When::unless_usual, name + " to"}},
            {"up_to_mm3",
             Number{&member.up_to_mm3, "storage that counts"},
             Use{},
             "It is full at this storage, and no more counts.",
             {When::unless_usual, name + " up to"}}};
  // A group with no minimum only reports.
  if (group.min_share.is_always(0)) {
    for (Property& row : rows) row.recording.when = When::never;
  }
  return {"group " + group.name, "", {}, nullptr, std::move(rows)};
}

Thing group_table(ReservoirGroup& group, System& system) {
  const Range share{0, 1, "Give a share from 0 to 1, such as 0.2 for 20%"};
  const Range season{1, 1.0 * system.calendar->seasons};
  Rows rows{
      {"members", things(Form::list, group.members, group, member_table),
       required("[{reservoir: Lake}]")},
      {"min_share", Varying{&group.min_share, "minimum share", By::stage, "min-shares", share},
       Use{}, "A soft minimum on its energy, as a share of that when full."},
      {"below_min_penalty_per_mwh",
       Number{&group.below_min_penalty_per_mwh, "penalty below the minimum"}},
      {base::concat("charged_in_", system.calendar->stage_word),
       Number{&group.charged_in_season, "stage of the charge", season}, Use{},
       "Only the worst shortfall of the year that ends then is paid for."}};
  const std::string label = "group " + group.name;
  return {label,
          group.min_share.is_always(0) ? "" : label,
          {&group.name},
          &group.origin,
          std::move(rows)};
}

Rows group_keys(System& system) {
  return {{"reservoir_groups", things(Form::by_name, system.reservoir_groups, system, group_table),
           Use{}, "Reservoirs whose stored energy is reported together, and may have a minimum."}};
}

void check_member(const GroupMember& member, const System& system, const Rivers& rivers,
                  const Inspection& it) {
  const int r = index_named(system.reservoirs, member.reservoir);
  if (r < 0) return;
  it.refuse(system.reservoirs[r].in_energy && member.up_to_mm3,
            "has up_to_mm3 for " + member.reservoir + ", which is measured in energy", "Remove it");
  int above = r;
  for (const std::string& place : {member.from, member.to}) {
    if (place.empty() || place == kSea ||
        !check_place(place, it.name + " names", rivers, it.origin, it.diagnostics))
      continue;
    const int below = rivers.place.at(place);
    it.refuse(!places_below(rivers, above)[below],
              base::concat("names ", place, ", which is not below ", rivers.names[above]),
              "Give places on the reservoir's way to the sea, with `from` the higher");
    above = below;
  }
}

void check_groups(const System& system, base::Diagnostics& diagnostics) {
  check_names("group", diagnostics, system.reservoir_groups);
  const Rivers rivers = map_rivers(system);
  for (const ReservoirGroup& group : system.reservoir_groups) {
    const std::string name = "Group " + group.name;
    const Inspection it{name, group.origin, diagnostics};
    it.refuse(group.members.empty(), "has no members", "List its reservoirs");
    it.refuse(!group.min_share.is_always(0) && !group.below_min_penalty_per_mwh,
              "has a minimum but no price for missing it", "Add below_min_penalty_per_mwh");
    it.refuse(std::fmod(group.charged_in_season.value_or(0), 1) != 0,
              "is charged in a part of a stage", "Give a whole number");
    std::set<std::pair<std::string, std::string>> seen;
    for (const GroupMember& member : group.members) {
      it.refuse(!seen.emplace(member.reservoir, member.from).second,
                "has " + member.reservoir + " twice", "Keep one");
      check_member(member, system, rivers, it);
    }
  }
}

void advise_on_groups(Advice& advice) {
  for (const ReservoirGroup& group : advice.system.reservoir_groups) {
    advice.idle(group.min_share.is_always(0) &&
                    (group.below_min_penalty_per_mwh || group.charged_in_season),
                "penalty below the minimum", "it has no min_share", group.name, group.origin);
  }
}

/// What its readings need after the builders have gone.
struct MeteredGroup {
  std::shared_ptr<const System> system;
  const ReservoirGroup& group;
  GroupMeter meter;
};

/// The energy at the end of the stage, in GWh. The heads are those of lakes at the minimum's share,
/// so that it is near the truth where it matters.
Expression linear_energy_gwh(StageBuilder& builder, const MeteredGroup& own,
                             std::vector<double> full) {
  for (double& storage : full) storage *= own.group.min_share.at(builder.date);
  Expression gwh;
  for (const GroupMeter::Member& member : own.meter.members()) {
    Expression counted = builder.end_of(member.reservoir);
    if (const auto [least, most] = builder.range_of(counted); member.full < most) {
      const std::string name = base::concat("part of ", builder.states[member.reservoir].title,
                                            " in group ", own.group.name);
      Expression rest = std::exchange(counted, builder.bounded(name, least, member.full));
      rest.add(counted, -1);
      builder.constrain(name, "Mm3", 0, rest, model::kUnlimited);
    }
    gwh.add(counted, own.meter.mwh_per_unit(member, builder.date, full) / kMwhPerGwh);
  }
  // Two members may share a reservoir, and a row may have it only once.
  std::map<int, double> by_variable;
  for (const auto& [variable, coefficient] : gwh.terms) by_variable[variable] += coefficient;
  gwh.terms.clear();
  for (const auto& [variable, coefficient] : by_variable)
    gwh.terms.push_back({variable, coefficient});
  return gwh;
}

/// worst >= the worst before, and worst >= the minimum - the energy. The state is minus the worst,
/// since more of a state is better.
void charge_worst_of_year(const ReservoirGroup& group, std::vector<SoftLimit> minimums,
                          std::span<StageBuilder> stages) {
  const Horizon& horizon = stages.front().network.horizon;
  const Series none;
  const Date charged{0, static_cast<int>(group.charged_in_season.value_or(1)),
                     horizon.start.calendar};
  const Account account{.label = "worst_gwh_" + group.name,
                        .at_least = none,
                        .at_most = none,
                        .is_yearly = true,
                        .first_stage = charged + 1};
  const std::vector<Entry> entries = terms_of(account, horizon);
  State state{State::Kind::account, account.label, "the worst shortfall of group " + group.name};
  double most_gwh = 1;
  for (int t = 0; t < horizon.stages; ++t) {
    if (entries[t].settles) state.settled_after.push_back(t + 1);
    most_gwh =
        std::max(most_gwh, 2 * (minimums[t].lower - stages[t].range_of(minimums[t].value).first));
  }
  for (int t = 0; t < horizon.stages; ++t) {
    StageBuilder& builder = stages[t];
    SoftLimit& minimum = minimums[t];
    const int index = base::count(builder.states);
    Expression worst;
    worst.add(builder.state(state, state.title, entries[t].settles ? 0 : -most_gwh, 0), -1);
    builder.stage.surplus_state_cost.back() = 0;
    if (entries[t].settles) {
      worst = builder.variable("charge on " + state.title, most_gwh);
      builder.charge(Cost::limit_penalty, worst, minimum.cost_per_unit);
      builder.layout.soft_limits.push_back({"worst shortfall of the year", group.name, "GWh", -1,
                                            worst, -model::kUnlimited, 0, minimum.cost_per_unit});
    }
    builder.constrain(state.title + " so far", "GWh", 0, worst, model::kUnlimited)
        .incoming_state = {{index, 1}};
    if (group.min_share.at(builder.date) == 0) continue;
    worst.add(minimum.value);
    builder.constrain(base::concat(minimum.kind, ' ', group.name), "GWh", minimum.lower, worst,
                      model::kUnlimited);
    minimum.cost_per_unit = 0;
    builder.layout.soft_limits.push_back(std::move(minimum));
  }
}

void publish_group(StageBuilder& builder, const std::shared_ptr<const MeteredGroup>& own,
                   double full_mwh) {
  const auto stored_in = [&](double unit_mwh) -> Reading {
    return [=](const StageResult& at, int) {
      std::vector<double> storage(at.reservoirs.size());
      std::ranges::transform(at.reservoirs, storage.begin(), &ReservoirResult::end_storage);
      return unit_mwh > 0 ? own->meter.stored_mwh(at.layout->date, storage) / unit_mwh : 0;
    };
  };
  const std::string& name = own->group.name;
  const Reading mw_months = stored_in(kMonthly.usual_hours);
  const Reading percent = stored_in(full_mwh / 100);
  builder.publish({name, stored_in(kMwhPerGwh), mw_months, percent,
                   Expression{full_mwh / kMonthly.usual_hours, {}}});
  builder.summarise({"group_stored_mw_months", name, mw_months});
  builder.summarise({"group_stored_percent", name, percent, "Stored energy of", "% of full"});
}

void build_group(const std::shared_ptr<const MeteredGroup>& own, std::span<StageBuilder> stages) {
  const ReservoirGroup& group = own->group;
  std::vector<SoftLimit> minimums;
  for (StageBuilder& builder : stages) {
    const std::vector<double> full = own->meter.full_storage(builder.date);
    const double full_mwh = own->meter.stored_mwh(builder.date, full);
    publish_group(builder, own, full_mwh);
    const double share = group.min_share.at(builder.date);
    minimums.push_back({"minimum stored energy", group.name, "GWh", -1,
                        share > 0 ? linear_energy_gwh(builder, *own, full) : Expression{},
                        share * full_mwh / kMwhPerGwh, model::kUnlimited,
                        group.below_min_penalty_per_mwh.value_or(0) * kMwhPerGwh});
    if (!group.charged_in_season) builder.constrain_softly(minimums.back(), Cost::limit_penalty);
  }
  if (group.charged_in_season && !group.min_share.is_always(0))
    charge_worst_of_year(group, std::move(minimums), stages);
}

void build_groups(std::span<StageBuilder> stages) {
  if (stages.front().system.reservoir_groups.empty()) return;
  const auto system = std::make_shared<const System>(stages.front().system);
  for (const ReservoirGroup& group : system->reservoir_groups) {
    build_group(std::make_shared<const MeteredGroup>(
                    MeteredGroup{system, group, {*system, stages.front().network.rivers, group}}),
                stages);
  }
}

}  // namespace

Component reservoir_groups() {
  return {
      .keys = group_keys,
      .check = check_groups,
      .advise = advise_on_groups,
      .build_all = build_groups,
      .spans_stages = [](const System& system) { return !system.reservoir_groups.empty(); },
      .table = {"reservoir_groups",
                By::stage,
                {"group", "stored_gwh", "stored_mw_months", "stored_percent", "full_mw_months"}}};
}

}  // namespace drsddp::hydro
