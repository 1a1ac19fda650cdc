#include "components/findings.hpp"

#include <algorithm>
#include <set>

#include "base/text.hpp"

namespace drsddp::hydro {

void check_new_name(const std::string& name, const base::Location& origin, const char* kind,
                    std::set<std::string>& seen, base::Diagnostics& diagnostics) {
  if (name.empty()) {
    diagnostics.error(origin, base::concat("A ", kind, " has no name"), "Give it one");
  } else if (!seen.insert(name).second) {
    diagnostics.error(origin, base::concat("There is already a ", kind, " named ", name),
                      "Rename or remove one of them");
  }
}

bool check_place(const std::string& place, const std::string& mention, const Rivers& rivers,
                 const base::Location& origin, base::Diagnostics& diagnostics) {
  if (place != kSea && rivers.place.contains(place)) return true;
  const auto nearest = base::nearest_word(place, rivers.names);
  diagnostics.error(origin,
                    base::concat(mention, ' ', place, ", which is no reservoir or junction"),
                    nearest && *nearest != kSea ? base::concat("Did you mean ", *nearest, "?")
                                                : "Name a place in the rivers");
  return false;
}

void check_in_order(const Series& least, const Series& most, const Horizon& horizon,
                    const std::string& what, const base::Location& origin,
                    base::Diagnostics& diagnostics) {
  for (Date date = horizon.start; date <= horizon.last(); date = date + 1) {
    for (int b = 0; b < std::max(least.width, most.width); ++b) {
      if (!(least.at(date, b) > most.at(date, b))) continue;
      return diagnostics.error(
          origin, base::concat("The minimum ", what, " is above its maximum in ", to_string(date)),
          "Correct one of them");
    }
  }
}

void check_account(const Account& account, const Horizon& horizon, const base::Location& origin,
                   const char* so_far_key, base::Diagnostics& diagnostics) {
  check_in_order(account.at_least, account.at_most, horizon, "of " + account.title, origin,
                 diagnostics);
  const std::vector<Entry> entries = terms_of(account, horizon);
  if (!entries.front().is_open && account.so_far.value_or(0) != 0) {
    diagnostics.error(
        origin,
        base::concat("No term of ", account.title, " is running in ", to_string(horizon.start),
                     ", so its ", so_far_key, " belongs to none"),
        "Remove it, or correct the dates");
  }
  for (int t = 0; t < horizon.stages - (horizon.steady_state ? 0 : 1); ++t) {
    const Date date = horizon.start + t;
    const Date next = horizon.start + (t + 1) % horizon.stages;
    const auto changes = [&](const Series& limit) { return limit.at(date) != limit.at(next); };
    if (!entries[t].is_open || entries[t].settles ||
        !(changes(account.at_least) || changes(account.at_most)))
      continue;
    return diagnostics.error(
        origin,
        base::concat("A limit of ", account.title, " changes between ", to_string(date), " and ",
                     to_string(next), ", which are added up together"),
        "Give the limit on the whole total, and the same figure throughout");
  }
}

bool are_far_apart(double a, double b) {
  return a > 0 && b > 0 && std::max(a / b, b / a) > kSuspectRatio;
}

std::string and_others(int others) {
  return others == 0 ? "" : base::concat(" (and ", others, " more)");
}

void Advice::suspect_unit(const base::Location& where, const std::string& finding,
                          const std::string& units) const {
  diagnostics.warn(where, finding, "A unit may be off by 1000: " + units);
}

void Advice::idle(bool is_idle, const char* key, const char* reason, const std::string& owner,
                  const base::Location& origin) {
  if (is_idle) ++idle_keys.try_emplace({key, reason}, Idle{owner, origin}).first->second.count;
}

void Advice::on_terms(const Account& account, const base::Location& origin,
                      const char* so_far_key) {
  const std::vector<Entry> entries = terms_of(account, horizon);
  idle(std::ranges::none_of(entries, &Entry::is_open), "term", "it lies outside the horizon",
       account.title, origin);
  const bool has_start = account.is_yearly || account.first_stage;
  if (entries.front().is_open && has_start && !account.starts_a_term(horizon.start) &&
      !account.so_far) {
    diagnostics.warn(origin,
                     base::concat("The total of ", account.title, " began before ",
                                  to_string(horizon.start), ", and is taken to be still at 0"),
                     base::concat("Give ", so_far_key, ", even if that is 0"));
  }
  const bool has_end = account.is_yearly || account.last_stage;
  if (entries.back().settles && has_end && !account.ends_a_term(horizon.last())) {
    diagnostics.warn(
        origin,
        base::concat("The horizon cuts the total of ", account.title, " short in ",
                     to_string(horizon.last()), ", and its whole limits apply to that part"),
        "Scale those limits, end the horizon with the term, or name a horizon.terminal_policy that "
        "has it too");
  }
}

void Advice::note_idle_keys() const {
  for (const auto& [key, found] : idle_keys) {
    diagnostics.note(found.origin, base::concat("The ", key.first, " of ", found.owner,
                                                and_others(found.count - 1),
                                                " changes nothing, since ", key.second));
  }
}

}  // namespace drsddp::hydro
