#pragma once

#include "base/text.hpp"
#include "hydro/properties.hpp"

/// What the tables of a system share. Each row is a key, its member with a label and a range (0 or
/// more, unless given), how a file holds it, help, and how a policy records it. Rows are in the
/// order in which they are written.
namespace drsddp::hydro::table {

using Form = Things::Form;
using Rows = std::vector<Property>;
using When = Recording::When;

inline Range any_sign() { return {-kLargestNumber}; }
inline Recording always() { return {When::always}; }
inline Recording elsewhere() { return {When::elsewhere}; }

/// `describe_one(item, owner)` gives an item's table.
template <typename Item, typename Owner, typename Describe>
Things things(Form form, std::vector<Item>& items, Owner& owner, Describe describe_one) {
  Things list{form};
  for (Item& item : items) list.all.push_back(describe_one(item, owner));
  list.add = [&items, &owner, describe_one] { return describe_one(items.emplace_back(), owner); };
  return list;
}

Property node_row(std::string& node, const System& system, When when = When::unless_usual,
                  const std::string& user = "");
/// From 0 to the capacity, if there is one. `what` is as in "an outage".
Range up_to_capacity(const char* what, std::optional<double> capacity_mw);
Property outage_row(Series& outage_mw, std::optional<double> capacity_mw);

template <typename Plant>
void add_service_rows(Rows& rows, Plant& plant, const System& system) {
  const Recording service{When::unless_usual, "out of service"};
  rows.push_back({base::concat("first_", system.calendar->stage_word),
                  ServiceEnd{&plant.first_stage, &plant.last_stage, true}, Use{},
                  "Its first date in service.", service});
  rows.push_back({base::concat("last_", system.calendar->stage_word),
                  ServiceEnd{&plant.first_stage, &plant.last_stage, false}, Use{},
                  "Its last date in service.", service});
}

// In water_table.cpp.
Thing reservoir_table(Reservoir& lake, System& system);
Thing arc_table(Arc& arc, System& system);
Thing hydro_table(HydroStation& plant, System& system);
Thing pump_table(Pump& pump, System& system);
Thing withdrawal_table(Withdrawal& withdrawal, System& system);

}  // namespace drsddp::hydro::table
