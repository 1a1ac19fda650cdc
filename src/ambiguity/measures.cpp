#include "ambiguity/measures.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace drsddp::ambiguity {

bool Definition::uses(const Parameter& parameter) const {
  return std::ranges::count(parameters, parameter.member, &Parameter::member) > 0;
}

const Definition& definition_of(Measure measure) {
  static const auto definitions = [] {
    std::array<Definition, kMeasures.size()> all{};
    std::ranges::transform(kMeasures, all.begin(), [](auto define) { return define(); });
    return all;
  }();
  return definitions.at(static_cast<std::size_t>(measure));
}

std::string measure_name(Measure measure) { return definition_of(measure).name; }

std::vector<std::string> measure_names() {
  std::vector<std::string> names(kMeasures.size());
  std::ranges::transform(kMeasures, names.begin(), [](auto define) { return define().name; });
  return names;
}

std::optional<Measure> measure_named(std::string_view name) {
  const std::vector<std::string> names = measure_names();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) return std::nullopt;
  return static_cast<Measure>(found - names.begin());
}

std::string describe_set(const Set& set) {
  std::string text = measure_name(set.measure);
  const char* link = " with ";
  for (const Parameter& parameter : definition_of(set.measure).parameters) {
    text += base::concat(link, parameter.key, ' ', set.*parameter.member);
    link = " and ";
  }
  return text;
}

}  // namespace drsddp::ambiguity
