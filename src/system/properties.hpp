#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "system/system.hpp"

/// A system as things with properties. The reader, the writer, the checks, the policy's record and
/// the JSON schema all walk this one description, which the components fill in.
namespace drsddp::hydro {

/// No real quantity comes near this, and the LP's arithmetic is sound well beyond it.
inline constexpr double kLargestNumber = 1e12;

struct Range {
  double low = 0;
  double high = kLargestNumber;
  std::string remedy;  ///< If there is better advice than to stay in the range.
};

struct Number {
  std::variant<double*, std::optional<double>*> member;
  const char* label;  ///< For messages: "capacity".
  Range range;

  std::optional<double> value() const;
};

/// A record need not cover the horizon. Most are read in the inflow years.
enum class By { stage, block, record };

struct Varying {
  Series* series;
  const char* label;
  By by;
  std::string topic;  ///< Names its CSV file, should it be written to one.
  Range range;
  /// Of a limit that is a share under its own key, and an amount under `amount_key`.
  bool* is_share = nullptr;
  const char* amount_key = nullptr;
};

/// What a name may stand for.
struct Among {
  const char* noun;  ///< For messages; null if a name needs no definition.
  std::vector<std::string> (*names)(const System&);
  const char* remedy = "Define it, or correct the name";
  bool may_be_blank = false;
};
/// A junction has no definition, so each mention of it is listed.
extern const Among kWaters;
extern const Among kNodes;
extern const Among kFuels;
extern const Among kBlocks;
extern const Among kWaterReservoirs;

struct Name {
  std::string* text;
  const Among* among = nullptr;  ///< Null for any text.
  std::string usual;
  std::string user;  ///< For messages, in place of the thing's label.
};

/// One end of a time in service.
struct ServiceEnd {
  std::optional<Date>* first;
  std::optional<Date>* last;
  bool is_first;

  std::optional<Date>& date() const { return is_first ? *first : *last; }
};

/// An enumeration or a bool, with a word for each value in order.
struct Choice {
  std::vector<std::string> words;
  int chosen;
  std::function<void(int)> choose;
};

template <typename Enum>
Choice choice(Enum& member, std::vector<std::string> words) {
  return {std::move(words), static_cast<int>(member),
          [&member](int index) { member = static_cast<Enum>(index); }};
}

Choice calendar_choice(const Calendar*& calendar);

/// The catchments of one kind.
struct InflowRecord {
  std::vector<Catchment>* all;
  bool in_energy;
};

struct Thing;

struct Things {
  enum class Form { by_name, list, single, optional };
  Form form;
  std::vector<Thing> all;
  std::function<Thing()> add;               ///< Appends a blank one, which voids `all`.
  std::function<void(double)> from_number;  ///< If one number may stand for the list.
  std::function<void(int)> remove;          ///< By its place in `all`, which it voids.
};

/// How a file holds a key. An optional one is written only if it is not at its default.
struct Use {
  enum class Need { optional, shown, required };
  Need need = Need::optional;
  double usual = 0;     ///< The default of a system's number or series.
  std::string example;  ///< To show if a required key is missing.
};

inline Use shown(double usual = 0) { return {Use::Need::shown, usual}; }
inline Use required(std::string example) { return {Use::Need::required, 0, std::move(example)}; }

/// How a policy's record holds a property. Stored policies depend on all of this, word for word.
struct Recording {
  enum class When {
    unless_usual,  ///< So that policies from before the property existed still fit.
    unless_zero,
    always,
    elsewhere,  ///< In the name of a part or of another property, or at a later level of fit.
    never       ///< No policy depends on it.
  };
  When when = When::unless_usual;
  std::string name;  ///< In place of the key.
  std::string part;  ///< Starts a part of this name.
};

inline constexpr const char* kTerminalValuePart = "the terminal value table";

struct Property {
  std::string key;  ///< Ends with the unit.
  /// The pointers are to names of blocks and to seasons.
  std::variant<Number, Varying, Name, Choice, ServiceEnd, Things, std::vector<std::string>*,
               std::vector<int>*, InflowRecord>
      value;
  Use use;
  const char* help = "";  ///< For editors, where the label does not say enough.
  Recording recording;
};

struct Thing {
  std::string label;                ///< For messages: "the arc from A to B".
  std::string part;                 ///< Of a policy's record; if empty, its owner's.
  std::vector<std::string*> names;  ///< Its own; or those of its ends, and then any own.
  base::Location* origin;           ///< Null if it is part of another thing.
  std::vector<Property> properties;
  /// Of a thing that may be measured in energy: makes it so, and gives its other table.
  std::function<Thing()> into_energy;
  /// Brings what it holds by default into line, after `changes` have altered some of its keys.
  std::function<void()> after_change;

  /// The CSV column of its series.
  std::string heading(const Property& property) const;
};

/// Visits the properties of the thing and of all things in it, each with the nearest origin.
void for_each_property(
    const Thing& thing,
    const std::function<void(const Thing&, const Property&, const base::Location&)>& visit,
    const base::Location& owners_origin = {});

/// "A to B", or "A to B by NAME".
std::string way_name(const std::string& from, const std::string& to, const std::string& own = "");

/// "capacity of Benmore".
std::string label_of(const char* property, const Thing& thing);
std::string label_of(const Arc& arc);
std::string label_of(const Line& line);

}  // namespace drsddp::hydro
