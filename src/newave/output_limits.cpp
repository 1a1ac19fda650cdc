#include <algorithm>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"
#include "system/lookup.hpp"

namespace drsddp::io::newave {
namespace {

constexpr struct {
  Columns code{1, 3, "the plant"};
  Columns month{6, 7, "the month"};
  Columns year{9, 12, "the year"};
  Columns block{15, 15, "the block"};
  Columns mw{18, 23, "the minimum output"};
} kGhmin;

constexpr struct {
  Columns set{1, 3, "the set"};
  Columns plant{7, 9, "a plant"};
  SpanColumns span{{5, 6, "the first month"},
                   {8, 11, "the first year"},
                   {13, 14, "the last month"},
                   {16, 19, "the last year"}};
  Columns block{21, 21, "the block"};
  Columns mw{23, 37, "the limit"};
} kRe;

void read_minimum_outputs(Deck& deck, const Plants& plants, const Penalties& penalties) {
  if (deck.setting({57}) == 0) return;
  const int blocks = base::count(deck.system.blocks);
  std::map<int, std::vector<Steps>> by_plant;
  for (const Line& line : deck.open(Listed::ghmin).section(2, "999")) {
    std::vector<Steps>& steps =
        by_plant.try_emplace(entry_in(plants.all, line, kGhmin.code, "confhd.dat").code, blocks)
            .first->second;
    const int block = line.integer_from(0, blocks, kGhmin.block);
    for (int b = 0; b < blocks; ++b) {
      if (block == 0 || block == b + 1)
        steps[b].values[line.date(kGhmin.month, kGhmin.year)] = line.required(kGhmin.mw);
    }
  }
  for (const auto& own : by_plant) {
    const Plant& plant = plants.all.at(own.first);
    const int s = hydro::index_named(deck.system.hydro_stations, plant.name);
    if (s < 0) continue;
    hydro::HydroStation& station = deck.system.hydro_stations[s];
    station.min_mw = deck.block_series([&](Date date, int b) {
      return std::min(own.second[b].at(deck, date).value_or(0), station.capacity_mw.at(date));
    });
    if (!station.min_mw.is_always(0))
      station.below_min_penalty_per_mwh = penalties.per_mwh("GHMIN", plant.ree);
  }
}

void read_electrical_limits(Deck& deck, const Plants& plants, const Penalties& penalties) {
  if (deck.setting({64}) == 0) return;
  FixedFile file = deck.open(Listed::re);
  std::map<int, std::pair<hydro::UserConstraint, std::vector<Line>>> sets;
  for (const Line& line : file.section(2, "999")) {
    hydro::UserConstraint& set = sets[line.integer(kRe.set)].first;
    set = {.name = base::concat("electrical limit ", line.integer(kRe.set)),
           .penalty_per_unit = penalties.given_per_mwh("ELETRI"),
           .origin = line.where};
    for (int k = 0; k < 10 && !line.is_blank(kRe.plant.nth(k, 4)); ++k) {
      const std::string& name = entry_in(plants.all, line, kRe.plant.nth(k, 4), "confhd.dat").name;
      if (hydro::index_named(deck.system.hydro_stations, name) >= 0)
        set.terms.push_back(term_of("generation_mw", name));
    }
  }
  for (const Line& line : file.section(2, "999"))
    entry_in(sets, line, kRe.set, "the sets above").second.push_back(line);
  for (const auto& set : sets) {
    add_dated_constraint(deck, set.second.first, [&](Date date, int b) {
      std::optional<double> mw;
      for (const Line& line : set.second.second) {
        const int block = line.integer_from(0, base::count(deck.system.blocks), kRe.block);
        if (Span(line, kRe.span).holds(deck.held(date)) && (block == 0 || block == b + 1))
          mw = line.required(kRe.mw);
      }
      return mw;
    });
  }
}

}  // namespace

void read_output_limits(Deck& deck, const Plants& plants, const Penalties& penalties) {
  read_minimum_outputs(deck, plants, penalties);
  read_electrical_limits(deck, plants, penalties);
}

}  // namespace drsddp::io::newave
