#include "newave/plants.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::io::newave {
namespace {

constexpr struct {
  Columns code{2, 4, "the REE"};
  Columns name{6, 15, "the name"};
  Columns submarket{19, 21, "the submarket"};
} kRee;

constexpr struct {
  Columns code{2, 5, "the plant"};
  Columns name{7, 18, "the name"};
  Columns gauge{20, 23, "the gauge"};
  Columns downstream{26, 29, "the plant downstream"};
  Columns ree{31, 34, "the REE"};
  Columns initial{36, 41, "the initial volume"};
  Columns status{45, 46, "the status"};
  Columns takes_changes{50, 53, "the flag for modif.dat"};
  Columns first_year{59, 62, "the record's first year"};
  Columns last_year{68, 71, "the record's last year"};
} kConfhd;

constexpr struct {
  Columns code{1, 4, "the plant"};
  Columns filling_month{19, 20, "the month in which filling starts"};
  Columns filling_year{22, 25, "the year in which filling starts"};
  Columns months{32, 33, "the number of months of filling"};
  Columns filled{38, 41, "the percentage already filled"};
  Columns unit_month{45, 46, "the unit's month"};
  Columns unit_year{48, 51, "the unit's year"};
  Columns unit_mw{53, 58, "the unit's MW"};
} kExph;

std::map<int, Ree> read_rees(Deck& deck) {
  const Line& percentages = *deck.line_of({24});
  std::map<int, Ree> rees;
  for (const Line& line : deck.open(Listed::ree).section(3, "999")) {
    const Columns own = Columns{22, 26, "an REE's initial energy"}.nth(base::count(rees), 7);
    const double percent = deck.setting({22}) == 0 ? percentages.required(own) : 0;
    rees[line.integer(kRee.code)] = {line.text(kRee.name), deck.node_in(line, kRee.submarket),
                                     line.where, percent};
  }
  return rees;
}

Plant plant_in(Deck& deck, const Line& line, const RegistryFile& registry, const Plants& plants) {
  const int code = line.integer_from(1, registry.plants(), kConfhd.code);
  if (plants.all.contains(code))
    line.refuse(kConfhd.code, ", for the second time", "Keep one of the two lines");
  Plant plant{registry.record(code), code, deck.new_station_name(line, kConfhd.name, kConfhd.code),
              line.where};
  plant.when_built = registry.record(code);
  plant.gauge = line.integer_from(1, 600, kConfhd.gauge);
  plant.ree = line.integer(kConfhd.ree);
  plant.status = status_in(line, kConfhd.status);
  plant.takes_changes = line.integer(kConfhd.takes_changes) != 0;
  const double of_ree = entry_in(plants.rees, line, kConfhd.ree, "ree.dat").initial_percent;
  plant.initial_percent = deck.setting({22}) == 0 ? of_ree : line.number(kConfhd.initial);
  if (plant.initial_percent < 0 || plant.initial_percent > 100)
    line.refuse(kConfhd.initial, "", "Give a percentage of the live volume");
  plant.first_year = line.integer_from(0, 9000, kConfhd.first_year);
  plant.last_year = line.integer_from(0, 9000, kConfhd.last_year);
  plant.next_in_ree = line.integer(kConfhd.downstream);
  return plant;
}

/// A fictitious plant has no turbines of its own, and the gauge of a real one. Where the real
/// plant's chain ends, its river goes on as its twin's does.
void join_rivers(Plants& plants) {
  for (auto& [code, plant] : plants.all) {
    for (const auto& [other_code, other] : plants.all) {
      if (plant.mw_per_cumec_per_m == 0 && other.mw_per_cumec_per_m > 0 &&
          other.gauge == plant.gauge)
        plant.twin_of = other_code;
    }
  }
  std::map<int, int> next;
  for (const auto& [code, plant] : plants.all) {
    int& own = next[plant.twin_of > 0 ? plant.twin_of : code];
    if (plant.next_in_ree == 0 || (own != 0 && plant.twin_of > 0)) continue;
    const Plant& below = plants.all.at(plant.next_in_ree);
    own = below.twin_of > 0 ? below.twin_of : below.code;
  }
  for (auto& [code, plant] : plants.all) {
    int below = next[code];
    for (std::size_t step = 0;
         below > 0 && plants.all.at(below).status == Status::ignored && step < next.size(); ++step)
      below = next[below];
    plant.downstream = below;
  }
}

void refuse_circles(const Plants& plants) {
  for (const auto member : {&Plant::next_in_ree, &Plant::downstream}) {
    for (const auto& [code, plant] : plants.all) {
      int below = code;
      for (std::size_t step = 0; below > 0 && step <= plants.all.size(); ++step)
        below = plants.all.at(below).*member;
      if (below == 0) continue;
      throw base::InputError(plants.all.at(below).origin,
                             "the plants downstream of this one run in a circle",
                             base::concat("Correct columns ", kConfhd.downstream.first, '-',
                                          kConfhd.downstream.last, " of one of them"));
    }
  }
}

void read_expansion(const Line& line, Plant& plant) {
  if (!line.is_blank(kExph.filling_year)) {
    const Date first = line.date(kExph.filling_month, kExph.filling_year);
    const int months = std::max(line.integer(kExph.months), 1);
    const double dead_mm3 = plant.stores() ? plant.min_mm3 : plant.reference_mm3;
    plant.filling = {plant.name, dead_mm3 * (1 - line.number(kExph.filled) / 100),
                     first,      first + (months - 1),
                     {},         line.where};
  }
  if (!line.is_blank(kExph.unit_year))
    plant.new_mw.emplace(line.date(kExph.unit_month, kExph.unit_year),
                         line.required(kExph.unit_mw));
}

void read_expansions(Deck& deck, Plants& plants) {
  std::optional<FixedFile> file = deck.open_if_there(Listed::exph);
  if (file) file->skip(3);
  while (file && file->has_more()) {
    const std::vector<Line> lines = file->section(0, "9999");
    Plant* plant = nullptr;
    for (const Line& line : lines) {
      if (plant == nullptr || !line.is_blank(kExph.code))
        plant = &entry_in(plants.all, line, kExph.code, "confhd.dat");
      if (plant->status != Status::exists) {
        read_expansion(line, *plant);
      } else if (&line == &lines.front()) {
        deck.diagnostics.note(line.where, base::concat("the expansion of ", plant->name,
                                                       " is not used, as its status is EX"));
      }
    }
  }
  for (const Plant* plant : plants.real()) {
    if (plant->status == Status::exists || plant->filling || !plant->new_mw.empty()) continue;
    deck.diagnostics.warn(
        plant->origin,
        plant->name + " is to be built or expanded, but exph.dat does not say when, so it never is",
        "Check that exph.dat is whole");
  }
}

}  // namespace

double value_of(const Quartic& polynomial, double x) {
  double value = 0;
  for (auto term = polynomial.rbegin(); term != polynomial.rend(); ++term)
    value = value * x + *term;
  return value;
}

double Plant::live_mm3() const { return std::round((max_mm3 - min_mm3) * 1e6) / 1e6; }

bool Plant::is_ready(Date date) const {
  if (filling) return date > filling->last_stage;
  return status != Status::future || (!new_mw.empty() && date >= new_mw.begin()->first);
}

std::optional<double> Plant::changed(const Deck& deck, const char* keyword, Date date,
                                     bool is_seasonal) const {
  const auto steps = dated.find(keyword);
  return steps == dated.end() ? std::nullopt : steps->second.at(deck, date, is_seasonal);
}

double Plant::mean_level_m() const {
  if (!stores()) return value_of(level_by_volume, regulates_monthly ? max_mm3 : reference_mm3);
  Quartic means = level_by_volume;
  for (int k = 0; k < base::count(means); ++k) means[k] /= k + 1;
  return (max_mm3 * value_of(means, max_mm3) - min_mm3 * value_of(means, min_mm3)) /
         (max_mm3 - min_mm3);
}

double Plant::mw_per_cumec(double level_m, double tail_m) const {
  const double gross_m = level_m - tail_m;
  return mw_per_cumec_per_m * (loss_is_percent ? gross_m * (1 - loss / 100) : gross_m - loss);
}

std::vector<const Plant*> Plants::real() const {
  std::vector<const Plant*> found;
  for (const auto& [code, plant] : all) {
    if (plant.twin_of == 0 && plant.status != Status::ignored) found.push_back(&plant);
  }
  return found;
}

Plants read_plants(Deck& deck) {
  Plants plants{.rees = read_rees(deck)};
  const RegistryFile registry(deck);
  FixedFile confhd = deck.open(Listed::confhd);
  confhd.line(3);
  const std::vector<Line> lines = confhd.rest(2);
  for (const Line& line : lines) {
    Plant plant = plant_in(deck, line, registry, plants);
    plants.all.emplace(plant.code, std::move(plant));
  }
  for (const Line& line : lines) {
    if (line.integer(kConfhd.downstream) != 0)
      entry_in(plants.all, line, kConfhd.downstream, "this file");
  }
  join_rivers(plants);
  refuse_circles(plants);
  read_changes(deck, plants);
  read_expansions(deck, plants);
  return plants;
}

}  // namespace drsddp::io::newave
