#include <algorithm>
#include <optional>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "components/system_keys.hpp"
#include "store/corrections.hpp"
#include "store/record_parts.hpp"
#include "system/default_prices.hpp"
#include "system/plant.hpp"
#include "system/rivers.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

/// Gathers parts. A series counts by its values in the horizon, however it was written.
class PartList {
 public:
  PartList(const hydro::System& system, const hydro::Horizon& horizon)
      : start_(horizon.start), stages_(horizon.stages), blocks_(name_order(system.blocks)) {
    // The order of the blocks matters only where they follow one another.
    if (system.is_chronological) std::ranges::sort(blocks_);
  }

  void add(const hydro::Thing& thing) {
    start_part(thing.part);
    for (const hydro::Property& property : thing.properties) {
      const hydro::Recording& recording = property.recording;
      if (recording.when == When::elsewhere || recording.when == When::never) continue;
      start_part(recording.part);
      const auto text_of = [&](const auto& value) { return this->text(value, property); };
      const std::string value = std::visit(text_of, property.value);
      if (value.empty()) continue;
      (*current_)[recording.name.empty() ? property.key : recording.name] = name_key(value);
    }
  }

  /// Things that share a name, such as parallel arcs, are numbered in the order of their values.
  Parts finish() {
    Parts parts;
    for (auto& [key, namesakes] : parts_) {
      std::ranges::sort(namesakes.parts);
      for (int i = 0; i < base::count(namesakes.parts); ++i) {
        const std::string number = i == 0 ? "" : base::concat(" (number ", i + 1, ')');
        parts[namesakes.name + number] = std::move(namesakes.parts[i]);
      }
    }
    return parts;
  }

 private:
  struct Namesakes {
    std::string name;
    std::vector<Part> parts;
  };

  using When = hydro::Recording::When;

  void start_part(const std::string& name) {
    if (name.empty()) return;
    Namesakes& namesakes = parts_[name_key(name)];
    namesakes.name = name;
    current_ = &namesakes.parts.emplace_back();
  }

  /// The value that the record leaves out.
  static std::string left_out(const hydro::Property& property) {
    if (property.recording.when == When::always) return "";
    return base::exact_text(property.recording.when == When::unless_zero ? 0 : property.use.usual);
  }

  std::string by_stage(const std::function<double(hydro::Date, int)>& value_at,
                       const std::string& omitted) const {
    std::vector<double> values;
    for (int step = 0; step < stages_; ++step) {
      for (const int block : blocks_) values.push_back(value_at(start_ + step, block));
    }
    const std::string shown = series_text(values);
    return shown == omitted ? "" : shown;
  }

  std::string text(const hydro::Things& things, const hydro::Property& /*property*/) {
    for (const hydro::Thing& thing : things.all) add(thing);
    return "";
  }

  static std::string text(const hydro::Number& number, const hydro::Property& property) {
    const std::optional<double> value = number.value();
    const std::string shown = value ? base::exact_text(*value) : "";
    const bool has_default = std::holds_alternative<double*>(number.member) &&
                             property.use.need != hydro::Use::Need::required;
    const bool may_omit = has_default || property.recording.when == When::unless_zero;
    return may_omit && shown == left_out(property) ? "" : shown;
  }

  std::string text(const hydro::Varying& varying, const hydro::Property& property) const {
    const auto value_at = [&](hydro::Date date, int block) {
      return varying.series->covers(date) ? varying.series->at(date, block) : 0;
    };
    return by_stage(value_at, left_out(property));
  }

  static std::string text(const hydro::Name& name, const hydro::Property& property) {
    const bool may_omit =
        property.use.need == hydro::Use::Need::optional && property.recording.when != When::always;
    return may_omit && *name.text == name.usual ? "" : *name.text;
  }

  static std::string text(const hydro::Choice& choice, const hydro::Property& property) {
    std::string word = choice.words.at(choice.chosen);
    std::ranges::replace(word, '_', ' ');
    const bool is_optional = property.use.need == hydro::Use::Need::optional;
    return is_optional && base::concat(choice.chosen) == left_out(property) ? "" : word;
  }

  static std::string text(const std::vector<std::string>* blocks,
                          const hydro::Property& /*property*/) {
    std::vector<std::string> sorted;
    for (const int block : name_order(*blocks)) sorted.push_back((*blocks)[block]);
    return base::join(sorted, ", ");
  }

  std::string text(const std::vector<int>* seasons, const hydro::Property& /*property*/) const {
    return by_stage(
        [&](hydro::Date date, int) { return std::ranges::binary_search(*seasons, date.season); },
        "0");
  }

  /// Dates count by the stages that they take out of service.
  std::string text(const hydro::ServiceEnd& ends, const hydro::Property& /*property*/) const {
    const auto is_out = [&](hydro::Date date, int /*block*/) {
      return date < ends.first->value_or(date) || date > ends.last->value_or(date);
    };
    return by_stage(is_out, "0");
  }

  static std::string text(const hydro::InflowRecord&, const hydro::Property&) { return ""; }

  hydro::Date start_;
  int stages_;
  std::vector<int> blocks_;
  std::map<std::string, Namesakes> parts_;
  Part* current_ = nullptr;
};

/// One form for all the systems that make the same model.
hydro::System as_modelled(const hydro::System& given) {
  hydro::System system = given;
  // A mean specific power takes in stages outside the horizon too.
  const bool content_is_a_mean =
      std::ranges::any_of(given.hydro_stations, [](const hydro::HydroStation& station) {
        return !station.specific_power.is_always(station.specific_power.values.front());
      });
  const std::vector<double> content = hydro::mwh_per_stored(given);
  for (int r = 0; r < base::count(given.reservoirs); ++r) {
    system.reservoirs[r].energy_mwh_per_mm3 =
        content_is_a_mean ? content[r] : recorded_energy_mwh_per_mm3(given, r);
  }
  hydro::PenaltyContent& chosen = system.flow_penalties.energy_content;
  constexpr hydro::PenaltyContent kUsual = hydro::PenaltyContent::automatic;
  if (chosen != hydro::PenaltyContent::own_river ||
      content_of_unpriced_limits(given, chosen) == content_of_unpriced_limits(given, kUsual))
    chosen = kUsual;
  std::erase_if(system.fuels, [&](const hydro::Fuel& fuel) { return !is_burnt(given, fuel.name); });
  for (hydro::Line& line : system.lines) {
    if (line.reactance_pu) *line.reactance_pu *= hydro::kUsualBaseMva / system.base_mva;
  }
  for (hydro::Line reverse : given.lines) {
    if (reverse.reactance_pu) continue;
    std::swap(reverse.from, reverse.to);
    const auto is_it = [&](const hydro::Line& line) {
      return line.from == reverse.from && line.to == reverse.to && line.name == reverse.name;
    };
    if (std::ranges::none_of(given.lines, is_it)) system.lines.push_back(std::move(reverse));
  }
  return system;
}

}  // namespace

Parts system_parts(const hydro::System& system, const hydro::Horizon& horizon) {
  const hydro::System modelled = as_modelled(system);
  PartList list(system, horizon);
  list.add(hydro::describe(modelled));
  Parts parts = list.finish();
  if (!horizon.terminal_value) parts.erase(hydro::kTerminalValuePart);
  return parts;
}

}  // namespace drsddp::io
