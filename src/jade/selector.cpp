#include "jade/selector.hpp"

#include <algorithm>
#include <optional>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/calendar.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::jade {
namespace {

struct ItemRange {
  int first = 0;
  int last = 0;
};

std::optional<int> find_item(std::string_view item, const NameIndex& set) {
  if (const std::optional<int> position = set.find(item)) return position;
  const std::optional<double> number = read_number(item).value;  // Such as 01 or 2019.0.
  return number ? set.find(base::exact_text(*number)) : std::nullopt;
}

// A name may hold a hyphen, so the whole term is tried before each way to split it.
std::optional<ItemRange> find_range(std::string_view term, const NameIndex& set) {
  constexpr std::size_t kLongestRange = 400;
  if (name_key(term) == "all") return ItemRange{0, base::count(set.names()) - 1};
  if (const auto item = find_item(term, set)) return ItemRange{*item, *item};
  if (term.size() > kLongestRange) return std::nullopt;
  for (const std::string_view dash : {"-", "\u2013"}) {
    for (auto at = term.find(dash); at != std::string_view::npos; at = term.find(dash, at + 1)) {
      const auto first = find_item(term.substr(0, at), set);
      const auto last = find_item(term.substr(at + dash.size()), set);
      if (first && last) return ItemRange{*first, *last};
    }
  }
  return std::nullopt;
}

std::string selector_remedy(std::string_view term, const NameIndex& set) {
  const std::vector<std::string>& items = set.names();
  if (items.empty() || !parse_number(items.front())) return suggest_from(term, items);
  return base::concat("Use all, or numbers and ranges from ", items.front(), " to ", items.back(),
                      " with ; between them");
}

}  // namespace

Selection select(std::string_view selector, const NameIndex& set) {
  Selection selection;
  std::vector<bool> chosen(set.names().size());
  for (std::size_t start = 0, end = 0; start < selector.size(); start = end + 1) {
    end = std::min(selector.find(';', start), selector.size());
    std::string_view term = trimmed(selector.substr(start, end - start));
    if (term.empty()) continue;
    const bool removes = term.starts_with('!');
    if (removes) term.remove_prefix(1);
    const std::optional<ItemRange> range = find_range(term, set);
    if (!range && removes && term.find('-') == std::string_view::npos) {
      selection.idle_removals.emplace_back(term);
    } else if (!range) {
      return {
          {}, base::concat("has the unknown item ", in_quotes(term)), selector_remedy(term, set)};
    } else if (range->last < range->first) {
      return {{},
              base::concat("has the backward range ", in_quotes(term)),
              base::concat("Put the earlier item first, or use two ranges such as 45-",
                           hydro::kWeekly.seasons, ";1-10")};
    } else {
      std::fill(chosen.begin() + range->first, chosen.begin() + range->last + 1, !removes);
    }
  }
  for (int position = 0; position < base::count(chosen); ++position) {
    if (chosen[position]) selection.positions.push_back(position);
  }
  if (!selection.positions.empty()) return selection;
  return {{}, "selects nothing", "Name an item, or write all. To leave one out, write all;!item"};
}

NameIndex number_set(int first, int last) {
  NameIndex set;
  for (int number = first; number <= last; ++number) set.add(std::to_string(number));
  return set;
}

}  // namespace drsddp::io::jade
