#include "yaml/schemas.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "components/system_keys.hpp"
#include "text/names.hpp"
#include "yaml/config_table.hpp"
#include "yaml/field.hpp"

namespace drsddp::testing {
namespace {

using Json = nlohmann::ordered_json;
using Need = hydro::Use::Need;

constexpr const char* kRangesDefinition = R"({"anyOf": [
  {"type": ["integer", "string"], "pattern": "^[0-9][0-9, -]*$"},
  {"type": "array", "minItems": 1,
   "items": {"type": ["integer", "string"], "pattern": "^[0-9][0-9, -]*$"}}]})";

constexpr const char* kRadiusDefinition = R"({
  "description": "A number, a fraction such as 1/30, or k/m for m training years.",
  "type": ["number", "string"], "minimum": 0, "pattern": "^[0-9.eE+-]+( */ *([0-9.eE+-]+|m))?$"})";

constexpr const char* kSeriesDefinitions = R"json({
  "week": {"description": "Such as 2025-14.", "type": "string",
           "pattern": "^[0-9]+(-[WwMm]?| week | month )[0-9]+$"},
  "row": {"description": "A number for all blocks, or one for each, in order or by name.",
          "type": ["number", "array", "object"], "items": {"type": "number"},
          "additionalProperties": {"type": "number"}},
  "rows": {"type": "array", "minItems": 1, "items": {"$ref": "#/$defs/row"}},
  "weeks": {"description": "Values by week of the year or range, such as 1-13.",
            "type": ["object", "null"], "additionalProperties": {"$ref": "#/$defs/row"}},
  "year": {"anyOf": [
    {"description": "One year by ranges of weeks.", "type": "object",
     "additionalProperties": false, "required": ["weeks"], "properties": {
       "weeks": {"$ref": "#/$defs/weeks"},
       "otherwise": {"description": "For the weeks not listed.", "$ref": "#/$defs/row"}}},
    {"$ref": "#/$defs/row"}, {"$ref": "#/$defs/rows"}]},
  "series": {"anyOf": [
    {"description": "Give weeks, or years, or start and values, or csv.", "type": "object",
     "additionalProperties": false, "properties": {
       "weeks": {"$ref": "#/$defs/weeks"},
       "otherwise": {"description": "For the weeks not listed.", "$ref": "#/$defs/row"},
       "years": {"description": "By year or range of years: a value, or one for each week.",
                 "type": ["object", "null"], "additionalProperties": {"$ref": "#/$defs/year"}},
       "start": {"description": "The week of the first value.", "$ref": "#/$defs/week"},
       "values": {"description": "One for each week.", "$ref": "#/$defs/rows"},
       "csv": {"description": "A CSV file, relative to this one.", "type": "string"},
       "column": {"description": "Default: the name of the thing that has the series.",
                  "type": ["string", "number"]},
       "unit": {"description": "Of a flow or a power in the file, such as cfs or GWh.", "type": "string"},
       "dates": {"description": "The order of a date such as 03/04/2001.",
                 "enum": ["auto", "day_first", "month_first"]},
       "missing": {"description": "A number that stands for a blank.", "type": "number"},
       "times": {"description": "A factor on every value in the column.", "type": "number"},
       "fill_gaps": {"description": "The longest gap to fill, in the file's own steps.",
                     "type": "integer", "minimum": 0, "maximum": 1000},
       "drop_years_with_gaps": {"description": "Leave out each year that has a gap.",
                                "type": "boolean"}}},
    {"$ref": "#/$defs/row"}, {"$ref": "#/$defs/rows"},
    {"description": "A CSV file.", "type": "string",
     "pattern": "\\.([cCtT][sS][vV]|[tT][xX][tT])$"}]}})json";

Json reference(const std::string& name) { return {{"$ref", "#/$defs/" + name}}; }
Json typed(const char* type) { return {{"type", type}}; }
Json typed(const char* type, const char* other) { return {{"type", Json::array({type, other})}}; }

Json with(Json schema, const char* keyword, const Json& value) {
  schema[keyword] = value;
  return schema;
}

Json map_of(const Json& value) {
  return with(typed("object", "null"), "additionalProperties", value);
}

Json ranged(const char* type, const io::yaml::Range& range) {
  const auto tidy = [](double limit) {
    return limit == std::floor(limit) ? Json(std::llround(limit)) : Json(limit);
  };
  Json schema = typed(type);
  if (range.low > -hydro::kLargestNumber)
    schema[range.low_excluded ? "exclusiveMinimum" : "minimum"] = tidy(range.low);
  if (range.high < hydro::kLargestNumber) schema["maximum"] = tidy(range.high);
  return schema;
}

Json fixed_keys() { return with(typed("object", "null"), "additionalProperties", false); }

void add_key(Json& group, const std::string& key, std::string help, const std::string& usual,
             Need need, const Json& rule) {
  if (need == Need::required) {
    group["type"] = "object";
    group["required"].push_back(key);
  } else if (!usual.empty() && help.find("Default") == std::string::npos) {
    help += base::concat(help.empty() ? "" : " ", "Default ", usual, '.');
  }
  Json schema = help.empty() ? Json::object() : Json{{"description", help}};
  schema.update(rule);
  group["properties"][key] = schema;
}

Json schema_root(const char* title, const char* description) {
  Json root{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
            {"title", title},
            {"description", description}};
  root.update(fixed_keys());
  root["required"] = Json::array();
  add_key(root, "version", "The format version.", "", Need::optional,
          {{"const", io::yaml::kFormatVersion}});
  return root;
}

/// On one line where that fits.
std::string pretty(const Json& json, const std::string& indent = "") {
  if (!json.is_structured()) return json.dump();
  std::vector<std::string> items;
  for (const auto& [key, value] : json.items()) {
    items.push_back((json.is_object() ? Json(key).dump() + ": " : "") +
                    pretty(value, indent + "  "));
  }
  const char open = json.is_object() ? '{' : '[', close = json.is_object() ? '}' : ']';
  std::string line = base::concat(open, base::join(items, ", "), close);
  if (indent.size() + line.size() <= 100) return line;
  const std::string next = base::concat('\n', indent, "  ");
  return base::concat(open, next, base::join(items, ',' + next), '\n', indent, close);
}

struct KeySchema {
  const io::yaml::Range& range;

  Json operator()(std::monostate /*none*/) const { return ranged("number", range); }
  Json operator()(double* /*number*/) const { return ranged("number", range); }
  Json operator()(int* /*count*/) const { return ranged("integer", range); }
  Json operator()(std::uint64_t* /*seed*/) const { return ranged("integer", {.low = 0}); }
  Json operator()(bool* /*flag*/) const { return typed("boolean"); }
  Json operator()(std::string* /*text*/) const { return typed("string", "number"); }
  Json operator()(std::filesystem::path* /*path*/) const { return typed("string"); }
  Json operator()(const hydro::Choice& choice) const { return {{"enum", choice.words}}; }
  Json operator()(std::vector<int>* /*years*/) const { return reference("ranges"); }
  Json operator()(study::Radius* /*radius*/) const { return reference("radius"); }
  Json operator()(std::map<int, study::Radius>* /*radii*/) const {
    return map_of(reference("radius"));
  }
  Json operator()(std::map<int, double>* /*weights*/) const {
    return map_of(ranged("number", {.low = 0}));
  }
  Json operator()(std::map<hydro::Date, double>* /*by_date*/) const {
    return map_of((*this)(static_cast<double*>(nullptr)));
  }
  Json operator()(std::map<std::string, double>* /*scales*/) const {
    return with(with(typed("number", "object"), "minimum", 0), "additionalProperties",
                ranged("number", {.low = 0}));
  }
  Json operator()(io::yaml::Node* /*tree*/) const {
    return {{"type", Json::array({"object", "array", "string", "null"})}};
  }
  template <typename Number>
  Json operator()(std::optional<Number>* /*number*/) const {
    return (*this)(static_cast<Number*>(nullptr));
  }
};

void add_properties(Json& group, const hydro::Thing& thing);

struct PropertySchema {
  Json operator()(const hydro::Number& number) const {
    return ranged("number", {number.range.low, number.range.high});
  }
  Json operator()(const hydro::Varying& /*series*/) const { return reference("series"); }
  Json operator()(const hydro::Name& /*name*/) const { return typed("string", "number"); }
  Json operator()(const hydro::Choice& choice) const { return {{"enum", choice.words}}; }
  Json operator()(std::vector<int>* /*seasons*/) const { return reference("ranges"); }
  Json operator()(const hydro::ServiceEnd& /*end*/) const { return reference("week"); }
  Json operator()(std::vector<std::string>* /*blocks*/) const {
    return with(typed("array", "string"), "items", typed("string", "number"));
  }
  Json operator()(const hydro::InflowRecord& /*record*/) const {
    const Json by_name =
        with(typed("string", "object"), "additionalProperties", reference("series"));
    const Json whole_file =
        with(with(reference("series"), "type", "object"), "required", Json::array({"csv"}));
    return {{"anyOf", Json::array({by_name, whole_file})}};
  }
  Json operator()(const hydro::Things& things) const {
    using enum hydro::Things::Form;
    Json one = fixed_keys();
    const hydro::Thing thing = things.form == single ? things.all.front() : things.add();
    add_properties(one, thing);
    if (thing.into_energy) {
      Json in_energy = fixed_keys();
      add_properties(in_energy, thing.into_energy());
      one = {{"anyOf", Json::array({one, in_energy})}};
    }
    if (things.form == list)
      return with(typed("array", things.from_number ? "number" : "null"), "items", one);
    return things.form == single || things.form == optional ? one : map_of(one);
  }
};

void add_properties(Json& group, const hydro::Thing& thing) {
  for (const hydro::Property& property : thing.properties) {
    const auto* number = std::get_if<hydro::Number>(&property.value);
    const auto* varying = std::get_if<hydro::Varying>(&property.value);
    const auto* choice = std::get_if<hydro::Choice>(&property.value);
    const char* label = number != nullptr    ? number->label
                        : varying != nullptr ? varying->label
                                             : nullptr;
    const std::string help =
        *property.help == 0 && label != nullptr ? base::concat("The ", label, '.') : property.help;
    std::string usual = choice != nullptr ? choice->words[choice->chosen] : "";
    if (std::isfinite(property.use.usual) &&
        (varying != nullptr || (number != nullptr && number->value())))
      usual = base::concat(property.use.usual);
    const Json rule = std::visit(PropertySchema{}, property.value);
    add_key(group, property.key, help, usual, property.use.need, rule);
    if (varying == nullptr || varying->amount_key == nullptr) continue;
    add_key(group, varying->amount_key, base::concat("In place of ", property.key, '.'), "",
            Need::optional, rule);
  }
}

/// A config does not show its system's calendar, so a schema takes the keys and words of both.
void add_month_twins(Json& schema) {
  if (!schema.is_structured()) return;
  for (Json& part : schema) add_month_twins(part);
  const auto twin = [](const std::string& word) { return io::replaced(word, "week", "month"); };
  for (const Json& word : Json(schema.contains("enum") ? schema["enum"] : Json())) {
    if (word == "weekly") schema["enum"].push_back(twin(word));
  }
  if (!schema.contains("properties")) return;
  const Json weekly = schema["properties"];
  for (const auto& [key, rule] : weekly.items()) {
    if (twin(key) == key) continue;
    Json& own = schema["properties"][twin(key)] = rule;
    own["description"] = base::concat("In place of ", key, ", under calendar: months.");
    if (key == "start_week") own["maximum"] = hydro::kMonthly.seasons;
    if (!schema.contains("required")) continue;
    Json& required = schema["required"];
    const auto place = std::find(required.begin(), required.end(), key);
    if (place == required.end()) continue;
    required.erase(place);
    schema["anyOf"] = {{{"required", {key}}}, {{"required", {twin(key)}}}};
  }
}

}  // namespace

std::string config_schema() {
  Json root =
      schema_root("drsddp config", "What to train and simulate. Paths are relative to this file.");
  io::Config blank;
  std::map<std::string, std::string> defaults;
  for (const io::yaml::Setting& setting : io::yaml::settings_of(blank)) {
    defaults[setting.section + setting.key] = setting.text;
  }
  for (const io::yaml::KeyGroup& group : io::yaml::config_table(blank)) {
    Json section = fixed_keys();
    for (const io::yaml::Key& key : group.keys) {
      add_key(group.name.empty() ? root : section, key.name, key.help,
              defaults[group.name + key.name], key.use.need,
              std::visit(KeySchema{key.range}, key.member));
    }
    if (!group.name.empty()) add_key(root, group.name, group.help, "", group.use.need, section);
  }
  root["$defs"]["ranges"] = Json::parse(kRangesDefinition);
  root["$defs"]["radius"] = Json::parse(kRadiusDefinition);
  add_month_twins(root);
  return pretty(root) + '\n';
}

std::string system_schema() {
  Json root = schema_root("drsddp system", "A hydrothermal power system.");
  hydro::System blank;
  add_properties(root, hydro::describe(blank));
  root["anyOf"] =
      Json::parse(R"([{"required": ["inflows_cumecs"]}, {"required": ["inflows_mw"]}])");
  root["$defs"] = with(Json::parse(kSeriesDefinitions), "ranges", Json::parse(kRangesDefinition));
  add_month_twins(root);
  return pretty(root) + '\n';
}

}  // namespace drsddp::testing
