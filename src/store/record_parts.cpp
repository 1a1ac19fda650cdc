#include "store/record_parts.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "store/fingerprint.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

constexpr const char* kSeriesPrefix = "series ";

std::map<std::string, const Part*> parts_by_key(const Parts& parts) {
  std::map<std::string, const Part*> by_key;
  for (const auto& [name, part] : parts) by_key[name_key(name)] = &part;
  return by_key;
}

std::string value_in_part(const Part& part, const std::string& field) {
  const auto found = part.find(field);
  return found == part.end() ? "not set" : found->second;
}

void compare_part(const std::string& name, const Part& saved, const Part& wanted,
                  std::vector<std::string>& sentences) {
  std::set<std::string> fields;
  for (const auto& [field, value] : saved) fields.insert(field);
  for (const auto& [field, value] : wanted) fields.insert(field);
  for (const std::string& field : fields) {
    const std::string was = value_in_part(saved, field);
    const std::string is = value_in_part(wanted, field);
    if (name_key(was) == name_key(is)) continue;
    const bool is_series = was.starts_with(kSeriesPrefix) || is.starts_with(kSeriesPrefix);
    sentences.push_back(
        is_series
            ? base::concat(name, ": ", field, " has other values than the policy was trained on")
            : base::concat(name, ": ", field, " is ", is, " here, and ", was, " in the policy"));
  }
}

}  // namespace

std::vector<int> name_order(std::span<const std::string> names) {
  std::vector<int> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int position) { return name_key(names[position]); });
  return order;
}

std::string series_text(std::span<const double> values) {
  const bool constant =
      !values.empty() && std::ranges::count(values, values[0]) == std::ssize(values);
  return constant ? base::exact_text(values[0]) : kSeriesPrefix + Fingerprint().add(values).text();
}

std::vector<std::string> differences(const Parts& saved, const Parts& wanted) {
  const auto saved_by_key = parts_by_key(saved);
  const auto wanted_by_key = parts_by_key(wanted);
  std::vector<std::string> sentences;
  for (const auto& [name, part] : wanted) {
    const auto match = saved_by_key.find(name_key(name));
    if (match == saved_by_key.end()) {
      sentences.push_back(name + " is here, but not in the policy");
    } else {
      compare_part(name, *match->second, part, sentences);
    }
  }
  for (const auto& [name, part] : saved) {
    if (!wanted_by_key.contains(name_key(name))) {
      sentences.push_back(name + " is in the policy, but not here");
    }
  }
  return sentences;
}

}  // namespace drsddp::io
