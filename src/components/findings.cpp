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

void Advice::note_idle_keys() const {
  for (const auto& [key, found] : idle_keys) {
    diagnostics.note(found.origin, base::concat("The ", key.first, " of ", found.owner,
                                                and_others(found.count - 1),
                                                " changes nothing, since ", key.second));
  }
}

}  // namespace drsddp::hydro
