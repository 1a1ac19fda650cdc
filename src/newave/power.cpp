#include <algorithm>
#include <iterator>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"
#include "newave/tables.hpp"
#include "system/lookup.hpp"
#include "system/properties.hpp"

namespace drsddp::io::newave {
namespace {

constexpr Columns kFirstNumber{2, 4, "the submarket"};
constexpr Columns kSecondNumber{6, 8, "the second submarket"};
constexpr MonthColumns kMegawatts{{1, 4, "the year"}, {8, 14, "a month's MW"}, 8};

constexpr struct {
  Columns tiers{2, 4, "the number of deficit tiers"};
  Columns name{6, 15, "the name"};
  Columns is_fictitious{18, 18, "the flag for a fictitious submarket"};
  Columns cost{20, 26, "a deficit cost"};
  Columns depth{52, 56, "a deficit depth"};
  Columns is_minimum{24, 24, "the flag for a minimum flow"};
  Columns source{7, 9, "the source"};
  Columns source_name{12, 31, "the source's name"};
} kSistema;

constexpr struct {
  Columns group{2, 4, "the group"};
  Columns from{6, 8, "the first submarket"};
  Columns to{10, 12, "the second submarket"};
  Columns coefficient{14, 20, "the coefficient"};
  SpanColumns span{{7, 8, "the first month"},
                   {10, 13, "the first year"},
                   {15, 16, "the last month"},
                   {18, 21, "the last year"}};
  Columns limit{23, 29, "a block's limit"};
} kAgrint;

/// By the one or two numbers of a heading.
using Factors = std::map<std::pair<int, int>, MonthlyTable>;

/// patamar.dat: each block's value over the month's mean.
struct BlockFactors {
  Factors loads, lines, sources;
};

BlockFactors read_blocks(Deck& deck) {
  constexpr int kMostBlocks = 5;
  FixedFile file = deck.open(Listed::patamar);
  const int blocks = file.line(3).integer_from(1, kMostBlocks, {2, 3, "the number of blocks"});
  if (deck.setting({40}) != 1 && blocks > 1) {
    deck.line_of({40})->refuse(
        kSettingValue, ", for load blocks that are the same every year, which drsddp cannot read",
        "Give patamar.dat by year, and set this to 1");
  }
  hydro::System& system = deck.system;
  for (int b = 1; b <= blocks; ++b) system.blocks.push_back(base::concat("block ", b));
  if (blocks == 3) system.blocks = {"heavy", "medium", "light"};
  system.hours = hydro::Series::constant(hydro::kMonthly.usual_hours);
  if (blocks == 1) return {};
  std::vector<Line> first = file.section(6, "9999");
  const auto heading = std::ranges::find_if(first, [](const Line& line) {
    return line.bytes.find_first_not_of("0123456789. ") != std::string::npos &&
           line.is_blank({1, 1});
  });
  const auto shares =
      monthly_tables({first.begin(), heading},
                     {{1, 4, "the year"}, {7, 12, "a block's share of the month"}, 8, blocks});
  if (shares.empty() || first.end() - heading < 4)
    file.line(7).refuse({1, 4, "the year"}, ", and no tables of durations and loads follow",
                        "Restore the file");
  system.hours = deck.block_series([&](Date date, int b) {
    return hydro::kMonthly.usual_hours * shares.front().at(deck, date, b);
  });
  system.hours.origin = shares.front().heading.where;
  const auto factors_in = [&](const std::vector<Line>& lines) {
    Factors factors;
    for (const MonthlyTable& table :
         monthly_tables(lines, {{4, 7, "the year"}, {9, 14, "a block's factor"}, 7, blocks}))
      factors.emplace(
          std::pair(table.heading.integer(kFirstNumber), table.heading.integer(kSecondNumber)),
          table);
    return factors;
  };
  // Older versions end without the last table, and without a line of nines.
  return {factors_in({heading + 4, first.end()}), factors_in(file.rest(5)),
          factors_in(file.rest(4))};
}

/// `of` is the heading of the table that they multiply.
std::function<double(Date, int)> factors_for(Deck& deck, const Factors& factors,
                                             std::pair<int, int> key, const Line& of) {
  if (const auto found = factors.find(key); found != factors.end())
    return [&deck, &table = found->second](Date date, int block) {
      return table.at(deck, date, block);
    };
  if (!factors.empty())
    deck.diagnostics.warn(of.where,
                          "patamar.dat has no factors for this table, so its blocks are alike",
                          "Check that patamar.dat is whole");
  return [](Date /*date*/, int /*block*/) { return 1; };
}

void read_submarkets(Deck& deck, FixedFile& sistema) {
  const int tiers = sistema.line(4).integer_from(1, 4, kSistema.tiers);
  for (const Line& line : sistema.section(7, "999")) {
    const std::string name = line.text(kSistema.name);
    deck.nodes[line.integer(kFirstNumber)] = name;
    deck.system.nodes.push_back({.name = name, .origin = line.where});
    for (int k = 0; k < tiers && line.integer(kSistema.is_fictitious) == 0; ++k) {
      deck.system.shedding.push_back(
          {.name = base::concat("deficit ", k + 1),
           .node = name,
           .sector = "all",
           .limit = hydro::Series::constant(line.required(kSistema.depth.nth(k, 6))),
           .price_per_mwh = hydro::Series::constant(line.required(kSistema.cost.nth(k, 8))),
           .origin = line.where});
    }
  }
}

/// Its tables come in pairs, of which the second is the reverse direction.
void read_interchanges(Deck& deck, const std::vector<Line>& lines, const Factors& factors,
                       const Penalties& penalties) {
  const std::vector<MonthlyTable> tables = monthly_tables(lines, kMegawatts);
  const Factors none;
  if (tables.size() % 2 == 1)
    tables.back().heading.refuse(kFirstNumber, ", but its limits have no reverse direction",
                                 "Restore those rows");
  for (int k = 0; k < base::count(tables); ++k) {
    const Line& heading = tables[k - k % 2].heading;
    const Columns from = k % 2 == 0 ? kFirstNumber : kSecondNumber;
    const Columns to = k % 2 == 0 ? kSecondNumber : kFirstNumber;
    const std::pair key{heading.integer(from), heading.integer(to)};
    const bool is_minimum = heading.integer(kSistema.is_minimum) == 1;
    const auto factor = factors_for(deck, is_minimum ? none : factors, key, heading);
    const auto mw = [&](Date date, int b) {
      return tables[k].at(deck, deck.held(date)) * factor(deck.held(date), b);
    };
    hydro::Line line{.from = deck.node_in(heading, from),
                     .to = deck.node_in(heading, to),
                     .origin = heading.where};
    if (is_minimum) {
      const std::string name = hydro::way_name(line.from, line.to);
      const hydro::UserConstraint minimum{.name = "minimum " + name,
                                          .terms = {term_of("line_mw", name)},
                                          .penalty_per_unit = penalties.per_mwh("INTMIN"),
                                          .origin = line.origin};
      add_dated_constraint(
          deck, minimum,
          [&](Date date, int b) {
            return mw(date, b) > 0 ? std::optional(mw(date, b)) : std::nullopt;
          },
          &hydro::UserConstraint::at_least);
      continue;
    }
    line.capacity_mw = deck.block_series(mw);
    deck.system.lines.push_back(std::move(line));
  }
}

void read_demand(Deck& deck, std::vector<MonthlyTable> tables, const Factors& factors) {
  if (deck.setting({51}) != 0) {
    std::ranges::move(monthly_tables(deck.open(Listed::c_adic).section(2, "999"), kMegawatts),
                      std::back_inserter(tables));
  }
  std::map<int, std::vector<const MonthlyTable*>> by_submarket;
  for (const MonthlyTable& table : tables) {
    deck.node_in(table.heading, kFirstNumber);
    by_submarket[table.heading.integer(kFirstNumber)].push_back(&table);
  }
  for (const auto& own : by_submarket) {
    const auto factor = factors_for(deck, factors, {own.first, 0}, own.second.front()->heading);
    deck.system.nodes[hydro::index_named(deck.system.nodes, deck.nodes.at(own.first))].demand_mw =
        deck.block_series([&](Date date, int b) {
          double mw = 0;
          for (const MonthlyTable* table : own.second) mw += table->at(deck, date);
          return mw * factor(date, b);
        });
  }
}

void read_undispatched(Deck& deck, const std::vector<Line>& lines, const Factors& factors) {
  for (const MonthlyTable& table : monthly_tables(lines, kMegawatts)) {
    const Line& heading = table.heading;
    const std::pair key{heading.integer(kFirstNumber),
                        std::max(heading.integer(kSistema.source), 1)};
    const auto factor = factors_for(deck, factors, key, heading);
    const std::string& node = deck.node_in(heading, kFirstNumber);
    const std::string source = heading.text(kSistema.source_name);
    std::string name = base::concat(node, ' ', source.empty() ? "source" : source);
    if (source.empty() || hydro::index_named(deck.system.fixed_stations, name) >= 0)
      name += base::concat(' ', key.second);
    const auto mw = [&](Date date, int b) { return table.at(deck, date) * factor(date, b); };
    deck.system.fixed_stations.push_back(
        {.name = name, .node = node, .output_mw = deck.block_series(mw), .origin = heading.where});
  }
}

hydro::Line& line_between(Deck& deck, const Line& line, Columns from, Columns to) {
  const auto is_it = [&](const hydro::Line& each) {
    return each.from == deck.node_in(line, from) && each.to == deck.node_in(line, to);
  };
  const auto found = std::ranges::find_if(deck.system.lines, is_it);
  if (found == deck.system.lines.end())
    line.refuse(to, ", but sistema.dat has no such interchange", "Correct it");
  return *found;
}

void read_losses(Deck& deck) {
  if (deck.setting({37}) == 0) return;
  FixedFile file = deck.open(Listed::loss);
  for (const char* what : {"hydro plants", "thermal plants", "loads"}) {
    const std::vector<Line> lines = file.section(2, "9999");
    if (lines.empty()) continue;
    deck.diagnostics.warn(
        lines.front().where,
        base::concat("the losses of ", what, " are not used, so costs are too low"),
        "Add them to the demand");
  }
  const int blocks = base::count(deck.system.blocks);
  for (const MonthlyTable& table : monthly_tables(
           file.section(2, "9999"), {{7, 10, "the year"}, {15, 19, "a loss"}, 6, blocks})) {
    double sum = 0;
    for (Date date = deck.start; date <= deck.study_end; date = date + 1) {
      for (int b = 0; b < blocks; ++b)
        sum += table.at(deck, date, b) * deck.system.hours.at(date, b);
    }
    hydro::Line& line = line_between(deck, table.heading, {2, 5, "the first submarket"},
                                     {7, 10, "the second submarket"});
    line.losses = {{line.capacity_mw.greatest(),
                    sum / hydro::kMonthly.usual_hours / (deck.study_end - deck.start + 1)}};
  }
  deck.diagnostics.note(file.line(1).where, "each line's losses are their mean over the study");
}

void read_interchange_groups(Deck& deck) {
  if (deck.setting({47}) == 0) return;
  FixedFile file = deck.open(Listed::agrint);
  struct Group {
    hydro::UserConstraint constraint;
    std::vector<Line> limits;
  };
  std::map<int, Group> groups;
  for (const Line& line : file.section(3, "999")) {
    hydro::UserConstraint& group = groups[line.integer(kAgrint.group)].constraint;
    group.name = base::concat("interchange group ", line.integer(kAgrint.group));
    group.origin = line.where;
    const hydro::Line& member = line_between(deck, line, kAgrint.from, kAgrint.to);
    group.terms.push_back(term_of("line_mw", hydro::way_name(member.from, member.to),
                                  line.required(kAgrint.coefficient)));
  }
  for (const Line& line : file.section(3, "999"))
    entry_in(groups, line, kAgrint.group, "the groups above").limits.push_back(line);
  for (const auto& group : groups) {
    add_dated_constraint(deck, group.second.constraint, [&](Date date, int b) {
      double mw = -1;
      for (const Line& line : group.second.limits) {
        if (Span(line, kAgrint.span).holds(deck.held(date)))
          mw = line.required(kAgrint.limit.nth(b, 8));
      }
      return mw < 0 ? std::nullopt : std::optional(mw);
    });
  }
}

}  // namespace

Penalties read_power(Deck& deck) {
  const BlockFactors factors = read_blocks(deck);
  FixedFile sistema = deck.open(Listed::sistema);
  read_submarkets(deck, sistema);
  Penalties penalties(deck);
  read_interchanges(deck, sistema.section(3, "999"), factors.lines, penalties);
  read_demand(deck, monthly_tables(sistema.section(3, "999"), kMegawatts), factors.loads);
  read_undispatched(deck, sistema.section(3, "999"), factors.sources);
  read_losses(deck);
  read_interchange_groups(deck);
  return penalties;
}

}  // namespace drsddp::io::newave
