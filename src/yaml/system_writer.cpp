#include <utility>

#include "base/text.hpp"
#include "components/system_keys.hpp"
#include "text/files.hpp"
#include "yaml/field.hpp"
#include "yaml/scalars.hpp"
#include "yaml/series_writer.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::io {
namespace yaml {
namespace {

using Entries = std::vector<std::string>;

std::string on_one_line(const Entries& entries) {
  return base::concat('{', base::join(entries, ", "), '}');
}

/// After `lead`, which is a name or a dash: on the same line if they fit, or else a key to a line.
std::string laid_out(const std::string& lead, const Entries& entries) {
  constexpr std::size_t kWidth = 100;
  std::string line = base::concat(lead, ' ', on_one_line(entries));
  if (entries.empty() || (line.size() <= kWidth && line.find('\n') == std::string::npos))
    return line;
  return base::concat(lead, lead.ends_with('-') ? " " : "\n    ", base::join(entries, "\n    "));
}

/// A group of keys inside a thing of a section, a key to a line.
std::string nested(const std::string& head, const Entries& entries) {
  return head + "\n      " + base::join(entries, "\n      ");
}

/// One `text` for each type of property. It is empty where the key is to be left out.
class SystemWriter {
 public:
  SystemWriter(const hydro::System& system, const std::string& stem)
      : system_(system), series_(stem, system.blocks, *system.calendar) {}

  std::string yaml_text() {
    return base::concat("version: ", kFormatVersion, "\n\n",
                        base::join(entries_of(hydro::describe(system_)), "\n"), '\n');
  }

  std::vector<NamedText> csv_files() const { return series_.csv_files(); }

 private:
  struct Place {
    const hydro::Thing& thing;
    const hydro::Property& property;

    bool is_optional() const { return property.use.need == hydro::Use::Need::optional; }
    bool may_omit(double value) const {
      return is_optional() && number_text(value) == number_text(property.use.usual);
    }
    std::string entry(std::string_view yaml) const {
      return base::concat(property.key, ": ", yaml);
    }
  };

  Entries entries_of(const hydro::Thing& thing) {
    Entries entries;
    for (const hydro::Property& property : thing.properties) {
      const auto write = [&](const auto& value) { return this->text(value, {thing, property}); };
      entries.push_back(std::visit(write, property.value));
    }
    std::erase(entries, "");
    return entries;
  }

  std::string text(const hydro::Things& things, const Place& place) {
    const std::string head = base::concat(place.property.key, ':');
    if (things.all.empty()) return place.is_optional() ? "" : '\n' + place.entry("{}");
    if (things.form == hydro::Things::Form::single) {
      const Entries entries = entries_of(things.all.front());
      return entries.empty() ? "" : '\n' + laid_out(head, entries);
    }
    if (things.form == hydro::Things::Form::optional)
      return nested(head, entries_of(things.all.front()));
    const bool is_section = place.thing.origin == &system_.origin;
    std::string lines = is_section ? '\n' + head : head;
    for (const hydro::Thing& thing : things.all) {
      const std::string lead = things.form == hydro::Things::Form::by_name
                                   ? base::concat("  ", scalar_text(*thing.names.front()), ':')
                                   : "  -";
      lines += is_section ? '\n' + laid_out(lead, entries_of(thing))
                          : "\n      - " + on_one_line(entries_of(thing));
    }
    return lines;
  }

  static std::string text(const hydro::Number& number, const Place& place) {
    const std::optional<double> value = number.value();
    const bool has_default = std::holds_alternative<double*>(number.member);
    return !value || (has_default && place.may_omit(*value)) ? ""
                                                             : place.entry(number_text(*value));
  }

  std::string text(const hydro::Varying& varying, const Place& place) {
    const hydro::Series& series = *varying.series;
    const bool is_constant = series.kind == hydro::Series::Kind::constant && series.width == 1;
    if (is_constant && place.may_omit(series.values.front())) return "";
    const bool is_amount = varying.is_share != nullptr && !*varying.is_share;
    return base::concat(is_amount ? varying.amount_key : place.property.key, ": ",
                        series_.text(series, varying.topic, place.thing.heading(place.property)));
  }

  static std::string text(const hydro::Name& name, const Place& place) {
    return place.is_optional() && *name.text == name.usual ? ""
                                                           : place.entry(scalar_text(*name.text));
  }

  static std::string text(const hydro::Choice& choice, const Place& place) {
    return place.may_omit(choice.chosen) ? "" : place.entry(choice.words.at(choice.chosen));
  }

  static std::string text(const std::vector<std::string>* blocks, const Place& place) {
    std::vector<std::string> quoted = *blocks;
    for (std::string& name : quoted) name = scalar_text(name);
    return place.entry(base::concat('[', base::join(quoted, ", "), ']'));
  }

  static std::string text(const std::vector<int>* seasons, const Place& place) {
    return place.entry(integer_set_text(*seasons));
  }

  static std::string text(const hydro::ServiceEnd& end, const Place& place) {
    return end.date() ? place.entry(base::concat(end.date()->year, '-', end.date()->season)) : "";
  }

  std::string text(const hydro::InflowRecord& record, const Place& place) {
    std::string lines;
    for (const hydro::Catchment& catchment : *record.all) {
      if (catchment.in_energy != record.in_energy) continue;
      lines += base::concat("\n  ", scalar_text(catchment.name), ": ",
                            series_.text(catchment.inflow, "inflows", catchment.name));
    }
    if (lines.empty() && place.is_optional()) return "";
    return base::concat('\n', place.property.key, lines.empty() ? ": {}" : ":", lines);
  }

  const hydro::System& system_;
  SeriesWriter series_;
};

std::string as_comment(std::string_view text) {
  std::string comment;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    comment += base::concat(line.empty() ? "#" : "# ", line, '\n');
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return comment;
}

}  // namespace
}  // namespace yaml

std::vector<NamedText> system_files(const hydro::System& system, const std::string& stem,
                                    std::string_view comment) {
  yaml::SystemWriter writer(system, stem);
  std::string text = yaml::as_comment(comment) + writer.yaml_text();
  std::vector<NamedText> files = writer.csv_files();
  files.push_back({stem + ".yaml", std::move(text)});
  return files;
}

void write_system_file(const hydro::System& system, const std::filesystem::path& file,
                       std::string_view comment) {
  std::vector<NamedText> files = system_files(system, file.stem().string(), comment);
  files.back().name = file.filename().string();
  for (const NamedText& each : files) write_file(file.parent_path() / each.name, each.text);
}

}  // namespace drsddp::io
