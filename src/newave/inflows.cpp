#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <numeric>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"

namespace drsddp::io::newave {
namespace {

constexpr Columns kPastGauge{2, 5, "the gauge"};
constexpr Columns kPastJanuary{20, 28, "a month's flow"};

/// A gauge has all that comes from above, so a plant's own inflow is the increase since the plants
/// above.
class Increments {
 public:
  explicit Increments(const Plants& plants) : plants_(plants.real()), above_(plants_.size()) {
    for (int p = 0; p < base::count(plants_); ++p) {
      for (const Plant* other : plants_) {
        if (other->downstream == plants_[p]->code) above_[p].push_back(other);
      }
    }
  }

  /// By plant. They may be negative.
  std::vector<double> of(const std::function<double(const Plant&)>& total_cumecs) const {
    std::vector<double> cumecs;
    for (int p = 0; p < base::count(plants_); ++p) {
      cumecs.push_back(total_cumecs(*plants_[p]));
      for (const Plant* other : above_[p]) cumecs.back() -= total_cumecs(*other);
    }
    return cumecs;
  }

 private:
  std::vector<const Plant*> plants_;
  std::vector<std::vector<const Plant*>> above_;
};

/// vazoes.dat.
class Gauges {
 public:
  explicit Gauges(Deck& deck)
      : name_(deck.take("vazoes.dat", deck.system.origin).string()), bytes_(bytes_of(name_)) {
    const Line& line = *deck.line_of({21});
    first_ = hydro::kMonthly.first_of(
        line.integer_from(1000, 9000, {22, 25, "the record's first year"}));
    gauges_ = line.integer_from(0, 1, {29, 29, "the flag for 600 gauges"}) == 1 ? 600 : 320;
  }

  const std::string& name() const { return name_; }
  int first_year() const { return first_.year; }
  int last_year() const {
    return first_.year + base::count(bytes_) / (gauges_ * kBytes * hydro::kMonthly.seasons) - 1;
  }

  double cumecs(const Plant& plant, Date date) const {
    if (plant.gauge > gauges_ || date.year > last_year()) {
      throw base::InputError({name_},
                             base::concat("it has ", bytes_.size(), " bytes, for ", gauges_,
                                          " gauges up to ", last_year(), ", but ", plant.name,
                                          " needs gauge ", plant.gauge, " in ", date.year),
                             "If the file was cut short, restore it. Otherwise correct confhd.dat");
    }
    std::int32_t value = 0;
    std::memcpy(
        &value,
        &bytes_[static_cast<std::size_t>((date - first_) * gauges_ + plant.gauge - 1) * kBytes],
        kBytes);
    return value;
  }

 private:
  static constexpr int kBytes = sizeof(std::int32_t);
  std::string name_;
  std::string bytes_;
  Date first_;
  int gauges_ = 0;
};

/// Those that every plant has.
std::pair<int, int> recorded_years(Deck& deck, const Gauges& gauges, const Plants& plants) {
  std::set<int> firsts{gauges.first_year()};
  std::set<int> lasts;
  for (const Plant* plant : plants.real()) {
    firsts.insert(std::max(plant->first_year, gauges.first_year()));
    lasts.insert(plant->last_year > 0 ? plant->last_year
                                      : std::min(gauges.last_year(), deck.start.year - 2));
  }
  if (lasts.empty() || *firsts.rbegin() > *lasts.begin())
    throw base::InputError({gauges.name()}, "there is no year that all the plants have on record",
                           "Correct the years in confhd.dat");
  if (firsts.size() > 1 || lasts.size() > 1) {
    deck.diagnostics.note({gauges.name()},
                          base::concat("only ", *firsts.rbegin(), '-', *lasts.begin(),
                                       " are used, which all the plants have on record"));
  }
  return {*firsts.rbegin(), *lasts.begin()};
}

}  // namespace

void read_inflows(Deck& deck, Plants& plants) {
  const Gauges gauges(deck);
  const auto [first_year, last_year] = recorded_years(deck, gauges, plants);
  const Date first = hydro::kMonthly.first_of(first_year);
  std::vector<hydro::Catchment>& catchments = deck.system.catchments;
  for (const Plant* plant : plants.real())
    catchments.push_back(
        {plant->name, {hydro::Series::Kind::dated, first, 1, {}, {gauges.name()}}, plant->origin});
  const Increments increments(plants);
  std::vector<double> added_cumecs(catchments.size());
  for (Date date = first; date.year <= last_year; date = date + 1) {
    const std::vector<double> own = increments.of([&](const Plant& plant) {
      double& greatest = plants.all.at(plant.code).greatest_cumecs;
      greatest = std::max(greatest, gauges.cumecs(plant, date));
      return gauges.cumecs(plant, date);
    });
    for (int c = 0; c < base::count(own); ++c) {
      catchments[c].inflow.values.push_back(std::max(own[c], 0.0));
      added_cumecs[c] += std::max(-own[c], 0.0) / (hydro::kMonthly.last_of(last_year) - first + 1);
    }
  }
  const auto most = std::ranges::max_element(added_cumecs);
  if (*most == 0) return;
  deck.diagnostics.note(
      {gauges.name()},
      base::concat("where a plant's own inflow is below 0, it is taken as 0. That adds ",
                   std::lround(std::accumulate(added_cumecs.begin(), added_cumecs.end(), 0.0)),
                   " m3/s on average, of which ", std::lround(*most), " are at ",
                   catchments[most - added_cumecs.begin()].name));
}

std::map<Date, std::vector<double>> read_latest_inflows(Deck& deck, const Plants& plants) {
  constexpr int kByGauge = 2;
  if (deck.setting({34}) == 0) return {};
  if (deck.setting({34}) != kByGauge) {
    deck.diagnostics.warn(
        deck.line_of({34})->where,
        "recent inflows by REE are not used, so the study starts after usual ones",
        "Give them by gauge, and set this to 2");
    return {};
  }
  FixedFile file = deck.open(Listed::vazpast);
  std::map<int, Line> by_gauge;
  for (const Line& line : file.rest(3)) by_gauge[line.integer(kPastGauge)] = line;
  const Increments increments(plants);
  std::map<Date, std::vector<double>> latest;
  for (Date date = deck.start + -hydro::kMonthly.seasons; date < deck.start; date = date + 1) {
    latest[date] = increments.of([&](const Plant& plant) {
      if (by_gauge.contains(plant.gauge))
        return by_gauge.at(plant.gauge).required(kPastJanuary.nth(date.season - 1, 10));
      throw base::InputError(file.line(std::max(base::count(file.lines()), 1)).where,
                             base::concat("no line has gauge ", plant.gauge, ", of ", plant.name,
                                          ", in columns ", kPastGauge.first, '-', kPastGauge.last),
                             "Add it. If the file was cut short, restore it");
    });
    for (double& cumecs : latest[date]) cumecs = std::max(std::round(cumecs * 100) / 100, 0.0);
  }
  return latest;
}

}  // namespace drsddp::io::newave
