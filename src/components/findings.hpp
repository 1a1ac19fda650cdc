#pragma once

#include <map>
#include <set>
#include <string>

#include "drsddp/base/errors.hpp"
#include "stage/account.hpp"
#include "system/horizon.hpp"
#include "system/rivers.hpp"

namespace drsddp::hydro {

/// Reports the faults of one thing.
struct Inspection {
  const std::string& name;
  const base::Location& origin;
  base::Diagnostics& diagnostics;

  /// Gives `wrong`.
  bool refuse(bool wrong, const std::string& problem, std::string remedy) const {
    if (wrong) diagnostics.error(origin, name + ' ' + problem, std::move(remedy));
    return wrong;
  }

  void check_travel(double travel_hours, double flow_before_cumecs) const {
    refuse(flow_before_cumecs > 0 && travel_hours == 0,
           "has a flow before the horizon but no travel time", "Add travel_hours");
  }
};

/// Refuses a blank name, and one that has been `seen`.
void check_new_name(const std::string& name, const base::Location& origin, const char* kind,
                    std::set<std::string>& seen, base::Diagnostics& diagnostics);

/// Of lists that share their names.
template <typename... Lists>
void check_names(const char* kind, base::Diagnostics& diagnostics, const Lists&... lists) {
  std::set<std::string> seen;
  const auto check_list = [&](const auto& list) {
    for (const auto& thing : list)
      check_new_name(thing.name, thing.origin, kind, seen, diagnostics);
  };
  (check_list(lists), ...);
}

/// Refuses a name that is no reservoir or junction. `mention` is as in "Withdrawal Farms is from".
bool check_place(const std::string& place, const std::string& mention, const Rivers& rivers,
                 const base::Location& origin, base::Diagnostics& diagnostics);

/// `what` is as in "storage of Lake".
void check_in_order(const Series& least, const Series& most, const Horizon& horizon,
                    const std::string& what, const base::Location& origin,
                    base::Diagnostics& diagnostics);

/// That an account's limits are in order and do not change within a term.
void check_account(const Account& account, const Horizon& horizon, const base::Location& origin,
                   const char* so_far_key, base::Diagnostics& diagnostics);

/// Two figures that should be alike and differ by more than this suggest a factor of 1000.
inline constexpr double kSuspectRatio = 100;
bool are_far_apart(double a, double b);

/// " (and 2 more)", or nothing.
std::string and_others(int others);

/// Gathers the warnings and notes on a sound system.
struct Advice {
  void suspect_unit(const base::Location& where, const std::string& finding,
                    const std::string& units) const;
  /// Of a key that changes nothing. There is one note for each, however many things have it.
  void idle(bool is_idle, const char* key, const char* reason, const std::string& owner,
            const base::Location& origin);
  void note_idle_keys() const;
  /// Warns where the horizon holds only a part of a term.
  void on_terms(const Account& account, const base::Location& origin, const char* so_far_key);

  struct Idle {
    std::string owner;
    base::Location origin;
    int count = 0;
  };

  const System& system;
  const Horizon& horizon;
  base::Diagnostics& diagnostics;
  Rivers rivers = map_rivers(system);
  std::map<std::pair<std::string, std::string>, Idle> idle_keys;
};

}  // namespace drsddp::hydro
