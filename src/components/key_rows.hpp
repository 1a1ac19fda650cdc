#pragma once

#include <algorithm>

#include "system/properties.hpp"

/// What the tables of a system share. Each row is a key, its member with a label and a range (0 or
/// more, unless given), how a file holds it, help, and how a policy records it. Rows are in the
/// order in which they are written.
namespace drsddp::hydro {

inline constexpr const char* kAnyPlace = "A reservoir, a junction or SEA.";
inline constexpr const char* kNameByEnds = "Name it by its ends, as in: A to B";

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
  list.remove = [&items](int place) { items.erase(items.begin() + place); };
  return list;
}

Property node_row(std::string& node, const System& system, When when = When::unless_usual,
                  const std::string& user = "");
/// From 0 to the capacity, if there is one. `what` is as in "an outage".
Range up_to_capacity(const char* what, std::optional<double> capacity_mw);
Property capacity_row(Series& capacity_mw, const char* example);
Property outage_row(Series& outage_mw, std::optional<double> capacity_mw);

Property owner_row(std::string& owner);
Property cycles_row(std::optional<double>& max_cycles_per_day);
Property factor_row(const char* key, Series& factor, const char* label, const char* topic);
void add_service_rows(Rows& rows, std::optional<Date>& first, std::optional<Date>& last,
                      const System& system);
void add_travel_rows(Rows& rows, double& travel_hours, double& flow_before_cumecs);
inline void append_rows(Rows& rows, Rows more) {
  std::ranges::move(more, std::back_inserter(rows));
}

}  // namespace drsddp::hydro
