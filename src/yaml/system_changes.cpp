#include <algorithm>
#include <array>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "components/system_keys.hpp"
#include "system/lookup.hpp"
#include "yaml/system_file.hpp"
#include "yaml/system_reader.hpp"

namespace drsddp::io {
namespace yaml {
namespace {

/// "Huntly", or "South to North".
std::string name_in_changes(const hydro::Thing& thing) {
  const std::vector<std::string*>& names = thing.names;
  if (names.size() < 2) return names.empty() ? "" : *names.front();
  return hydro::way_name(*names[0], *names[1], names.size() > 2 ? *names[2] : "");
}

/// The names of other things that its keys give.
std::set<std::string> names_used_by(const hydro::Thing& thing) {
  std::set<std::string> used;
  for_each_property(thing, [&](const auto&, const hydro::Property& property, const auto&) {
    const auto* name = std::get_if<hydro::Name>(&property.value);
    if (name != nullptr && name->among != nullptr && !name->text->empty())
      used.insert(name_key(*name->text));
  });
  return used;
}

/// A name that the system lacks. It may be a slip, so a new thing must be whole and of some use.
struct Addition {
  std::string name;
  std::string kind;
  std::vector<std::string> others;
  base::Location where;
  bool needs_a_user = false;  ///< It does nothing until another thing names it.

  base::Diagnostic unknown(const char* consequence) const {
    return {where, base::concat("the system has no ", in_quotes(name), " in ", kind, consequence),
            suggest_from(name, others)};
  }
  /// "Gas 2" is no slip for "Gas".
  bool is_like_another() const {
    const std::optional<std::string> nearest = base::nearest_word(name, others);
    return nearest && !name_key(name).starts_with(name_key(*nearest));
  }
};

/// Reads only the keys that are given, into things that are already there.
class Changer {
 public:
  Changer(hydro::System& system, base::Diagnostics& diagnostics)
      : system_(system), diagnostics_(diagnostics) {}

  void apply(const Field& layer) {
    layer.section([&](Section& keys) {
      keys["version"];
      std::vector<const char*> fixed{"calendar", "blocks", "chronological", "blocks_per_day"};
      if (!system_.is_hourly()) fixed.push_back("blocks_from_hours");
      if (system_.is_chronological) fixed.insert(fixed.end(), {"stage_lengths", "hours_per_block"});
      std::erase_if(fixed, [&](const char* key) { return !keys[key]; });
      for (const char* key : fixed) {
        keys[key].reject("cannot be changed, since every series depends on it",
                         "Use another system file");
      }
      if (fixed.empty()) change_properties(keys, hydro::describe(system_));
    });
  }

  void finish() {
    reader_.report_unused_columns();
    unify_spellings(system_);
    const std::set<std::string> used = names_used_by(hydro::describe(system_));
    for (const Addition& added : additions_) {
      if (added.needs_a_user && !used.contains(name_key(added.name))) {
        diagnostics_.errors.push_back(added.unknown(", and nothing would use a new one"));
      } else if (added.is_like_another()) {
        diagnostics_.warnings.push_back(added.unknown(", so it is added"));
      } else {
        diagnostics_.note(added.where, added.unknown(", so it is added").problem);
      }
    }
  }

 private:
  using Given = SystemReader::Given;
  using Form = hydro::Things::Form;

  void change_properties(Section& keys, const hydro::Thing& thing) {
    for (const hydro::Property& property : thing.properties) {
      const Given given{keys[property.key], keys, thing, property};
      const auto* varying = std::get_if<hydro::Varying>(&property.value);
      const bool has_amount =
          varying != nullptr && varying->amount_key != nullptr && keys[varying->amount_key];
      if (!given.field && !has_amount) continue;
      if (const auto* things = std::get_if<hydro::Things>(&property.value)) {
        change_things(*things, given);
      } else if (const auto* record = std::get_if<hydro::InflowRecord>(&property.value)) {
        change_catchments(*record, given);
      } else if (given.field.is(Node::Kind::null)) {
        restore_default(given);
      } else {
        reader_.read_property(given);
      }
    }
  }

  void change_thing(const Field& field, const hydro::Thing& thing) {
    field.section([&](Section& keys) { change_properties(keys, thing); });
    if (thing.after_change) thing.after_change();
    if (thing.origin != nullptr) *thing.origin = field.node().where;
  }

  void restore_default(const Given& given) {
    const hydro::Property& property = given.property;
    if (property.use.need == hydro::Use::Need::required) {
      given.field.reject("cannot be removed, since it has no default", "Give it a value");
    } else if (const auto* number = std::get_if<hydro::Number>(&property.value)) {
      if (auto* const* plain = std::get_if<double*>(&number->member)) {
        **plain = property.use.usual;
      } else {
        std::get<std::optional<double>*>(number->member)->reset();
      }
    } else if (const auto* choice = std::get_if<hydro::Choice>(&property.value)) {
      choice->choose(static_cast<int>(property.use.usual));
    } else {
      reader_.read_property(
          {Field(nullptr, given.field.path(), diagnostics_), given.keys, given.thing, property});
    }
  }

  void change_things(const hydro::Things& things, const Given& given) {
    const bool is_group = given.field.is(Node::Kind::map);
    const bool is_one = things.form == Form::single || things.form == Form::optional;
    if (is_group && !is_one) return change_by_name(things, given);
    if (is_group && !things.all.empty()) return change_thing(given.field, things.all.front());
    if (things.form == Form::single)
      return given.field.reject_as_not("a group of keys", "Give those that are to change");
    for (int place = base::count(things.all) - 1; place >= 0; --place) things.remove(place);
    if (!given.field.is(Node::Kind::null)) return reader_.read_property(given);
    diagnostics_.note(given.field.node().where, given.field.path() + " removes all that it had");
  }

  void change_by_name(const hydro::Things& things, const Given& given) {
    std::vector<std::string> names(things.all.size());
    std::ranges::transform(things.all, names.begin(), name_in_changes);
    std::set<int, std::greater<>> removed;
    std::vector<Field> added;
    for (const Field& entry : given.field.entries()) {
      bool is_known = false;
      for (int place = 0; place < base::count(names); ++place) {
        if (name_key(names[place]) != name_key(entry.node().key)) continue;
        is_known = true;
        if (entry.is(Node::Kind::null)) {
          removed.insert(place);
        } else {
          change_thing(entry, things.all[place]);
        }
      }
      if (!is_known) added.push_back(entry);
    }
    for (const int place : removed) things.remove(place);
    for (const Field& entry : added) add_thing(things, entry, given.property.key, names);
  }

  void add_thing(const hydro::Things& things, const Field& entry, const std::string& kind,
                 const std::vector<std::string>& names) {
    Addition added{entry.node().key, kind, names, entry.node().where};
    if (entry.is(Node::Kind::null))
      return diagnostics_.errors.push_back(added.unknown(" to remove"));
    const std::size_t errors_before = diagnostics_.errors.size();
    const hydro::Thing thing = reader_.add_named(things, entry, kind);
    if (diagnostics_.errors.size() > errors_before) {
      diagnostics_.errors.insert(diagnostics_.errors.begin() + errors_before,
                                 added.unknown(", and this is not a whole new one"));
      return;
    }
    if (things.form == Form::list && thing.names.size() == 1 &&
        find_key(entry.node(), "name") == nullptr)
      *thing.names.front() = added.name;
    constexpr std::array kIdleAlone{"nodes", "fuels", "reservoirs", "junctions"};
    added.needs_a_user = std::ranges::count(kIdleAlone, kind) > 0;
    additions_.push_back(std::move(added));
  }

  void change_catchments(const hydro::InflowRecord& record, const Given& given) {
    std::vector<hydro::Catchment>& all = *record.all;
    const auto remove = [&](const std::string& name) {
      return std::erase_if(all,
                           [&](const auto& own) { return name_key(own.name) == name_key(name); });
    };
    Node rest = given.field.node();
    for (const Node& entry : rest.children) {
      if (entry.kind != Node::Kind::null || remove(entry.key) > 0) continue;
      diagnostics_.error(entry.where,
                         base::concat("there is no catchment ", in_quotes(entry.key), " to remove"),
                         suggest_from(entry.key, hydro::names_of(all)));
    }
    std::erase_if(rest.children, [](const Node& entry) { return entry.kind == Node::Kind::null; });
    if (rest.kind == Node::Kind::null)
      return given.field.reject("cannot be removed as a whole", "Name each catchment");
    const NameIndex before(hydro::names_of(all));
    const int kept = base::count(all);
    reader_.read_property(
        {Field(&rest, given.field.path(), diagnostics_), given.keys, given.thing, given.property});
    for (int c = base::count(all) - 1; c >= kept; --c) {
      const std::optional<int> place = before.find(all[c].name);
      if (!place) continue;
      all[*place] = std::move(all[c]);
      all.erase(all.begin() + c);
    }
  }

  hydro::System& system_;
  base::Diagnostics& diagnostics_;
  SystemReader reader_{system_, "", diagnostics_};
  std::vector<Addition> additions_;
};

}  // namespace
}  // namespace yaml

void apply_changes(const yaml::Node& changes, hydro::System& system,
                   base::Diagnostics& diagnostics) {
  if (changes.kind == yaml::Node::Kind::null) return;
  yaml::Changer changer(system, diagnostics);
  const bool is_list = changes.kind == yaml::Node::Kind::list;
  for (const yaml::Node& layer : is_list ? std::span(changes.children) : std::span(&changes, 1))
    changer.apply(yaml::Field(&layer, "changes", diagnostics));
  changer.finish();
}

}  // namespace drsddp::io
