// The deck of October 2023 against what NEWAVE printed for it. Tables are read from its output.
#include <cmath>
#include <sstream>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/decks.hpp"
#include "newave/fixed_file.hpp"
#include "system/group_meter.hpp"
#include "system/plant.hpp"
#include "text/names.hpp"

namespace drsddp::testing {
namespace {

using hydro::Date;
using io::newave::Line;

constexpr int kStudyMonths = 51;
/// NEWAVE counts 2.63 hm3 for a cumec-month, where 730 hours give 2.628.
constexpr double kMwhPerPrintedMwMonth = 730 * 2.63 / 2.628;

class PrintedFigures : public ::testing::Test {
 protected:
  void SetUp() override {
    REQUIRE_DATA("newave-2023");
    system_ = sound_deck(deck_2023() / "caso.dat").system;
    pmo_ = io::newave::FixedFile(deck_2023() / "newave-output/pmo.dat").lines();
  }

  static std::vector<double> numbers_in(std::string text) {
    std::ranges::replace(text, ',', ' ');
    std::istringstream stream(text);
    std::vector<double> numbers;
    for (double number = 0; stream >> number;) numbers.push_back(number);
    return numbers;
  }

  /// From that column on.
  std::vector<double> row(int line, int column = 1) const {
    return numbers_in(pmo_.at(line - 1).bytes.substr(column - 1));
  }

  /// A table with a row for each plant and year. Gives the number of figures that it compared.
  int expect_by_plant(int first, int last, int year_column,
                      hydro::Series hydro::ThermalStation::*member, double tolerance) const {
    int compared = 0;
    std::string name;
    for (int line = first; line < last; ++line) {
      const Line& own = pmo_[line - 1];
      if (!own.text({year_column, year_column + 3}).starts_with("202")) continue;
      if (!own.is_blank({9, year_column - 1})) name = own.text({9, year_column - 1});
      const std::vector<double> figures = row(line, year_column);
      const hydro::Series& ours = station_named(name).*member;
      for (Date date = month(static_cast<int>(figures.at(0)), 1); date.year == figures[0];
           date = date + 1) {
        if (date < start_) continue;
        EXPECT_NEAR(ours.at(date), figures.at(date.season), tolerance)
            << name << ' ' << to_string(date);
        ++compared;
      }
    }
    return compared;
  }

  const hydro::ThermalStation& station_named(const std::string& name) const {
    return named(system_.thermal_stations, name);
  }

  std::vector<double> mean_of_sin(const std::string& variable) const {
    const std::string text = read_bytes(deck_2023() / "newave-output/MEDIAS-SIN.CSV");
    const std::size_t start = text.find(' ' + variable + ',') + variable.size() + 2;
    return numbers_in(text.substr(start, text.find('\n', start) - start));
  }

  hydro::System system_;
  std::vector<Line> pmo_;
  Date start_ = month(2023, 10);
};

TEST_F(PrintedFigures, GreatestAndInitialEnergyOfEachRee) {
  const std::vector<std::string> rees{"SUDESTE",  "MADEIRA",   "TPIRES", "ITAIPU",
                                      "PARANA",   "PRNPANEMA", "SUL",    "IGUACU",
                                      "NORDESTE", "NORTE",     "BMONTE", "MAN-AP"};
  constexpr double kHalfOfLastDigit = 0.05;
  std::vector<double> initial;
  for (const hydro::Reservoir& lake : system_.reservoirs) initial.push_back(lake.initial_storage);
  for (int k = 0; k < base::count(rees); ++k) {
    SCOPED_TRACE(rees[k]);
    if (row(33158).at(k) == 0) {
      EXPECT_EQ(hydro::index_named(system_.reservoir_groups, "REE " + rees[k]), -1);
      continue;
    }
    const hydro::ReservoirGroup& group = named(system_.reservoir_groups, "REE " + rees[k]);
    const hydro::GroupMeter meter(system_, map_rivers(system_), group);
    EXPECT_NEAR(meter.stored_mwh(start_, initial) / kMwhPerPrintedMwMonth, row(33158).at(k), 1.3);
    const auto error_in = [&](int t) {
      return meter.stored_mwh(start_ + t, meter.full_storage(start_ + t)) / kMwhPerPrintedMwMonth -
             row(33102 + t).at(k + 1);
    };
    EXPECT_NEAR(error_in(0), 0, 1.1 + kHalfOfLastDigit);
    // NEWAVE rounds productivities to 4 places, so its figure moves with a tailwater in such steps.
    double step = 0;
    for (const hydro::GroupMember& member : group.members)
      step += 1e-4 * named(system_.reservoirs, member.reservoir).max_storage.greatest() / 2.63;
    for (int t = 1; t < kStudyMonths; ++t)
      EXPECT_NEAR(error_in(t), error_in(0), step + 2 * kHalfOfLastDigit) << t;
  }
}

TEST_F(PrintedFigures, ProductivityOfEveryPlant) {
  constexpr int kPlants = 165;
  int with_stations = 0;
  for (int line = 15336; line < 15336 + kPlants; ++line) {
    const int s = hydro::index_named(system_.hydro_stations, pmo_[line - 1].text({1, 16}));
    with_stations += s < 0 ? 0 : 1;
    EXPECT_NEAR(s < 0 ? 0 : system_.hydro_stations[s].specific_power.at(start_),
                row(line, 17).at(0), 1e-4)
        << pmo_[line - 1].bytes;
  }
  EXPECT_EQ(with_stations, base::count(system_.hydro_stations));
}

TEST_F(PrintedFigures, LimitsAndCostOfEveryThermalPlantInEveryMonth) {
  constexpr int kAll = 126 * kStudyMonths;
  EXPECT_EQ(expect_by_plant(7687, 8436, 25, &hydro::ThermalStation::capacity_mw, 0.02), kAll);
  EXPECT_EQ(expect_by_plant(8437, 9178, 25, &hydro::ThermalStation::min_mw, 0.011), kAll);
  EXPECT_EQ(expect_by_plant(11302, 11958, 24, &hydro::ThermalStation::om_cost_per_mwh, 1e-9), kAll);
}

// Every plant ran at its minimum in NEWAVE's simulation.
TEST_F(PrintedFigures, MeanThermalOutputAndItsDiscountedCost) {
  const std::vector<double> printed_mw = mean_of_sin("GTERM");
  const std::vector<double> printed_millions = mean_of_sin("CTERM");
  double mean_mw = 0, printed_mean_mw = 0, millions = 0, printed_total = 0;
  for (int t = 0; t < kStudyMonths; ++t) {
    const double discount = std::pow(1.12, -t / 12.0);
    for (const hydro::ThermalStation& station : system_.thermal_stations) {
      mean_mw += station.min_mw.at(start_ + t) / kStudyMonths;
      millions += discount * 730e-6 * station.min_mw.at(start_ + t) *
                  station.om_cost_per_mwh.at(start_ + t);
    }
    printed_mean_mw += printed_mw.at(t) / kStudyMonths;
    printed_total += discount * printed_millions.at(t);
  }
  EXPECT_NEAR(mean_mw, printed_mean_mw, 0.1);
  EXPECT_NEAR(printed_total, 20841.62, 0.01);
  EXPECT_NEAR(millions, printed_total, 0.05);
}

TEST_F(PrintedFigures, NetDemandOfEverySubmarketBlockAndMonth) {
  std::string node;
  int block = 0;
  int compared = 0;
  for (int line = 1515; line < 1625; ++line) {
    const Line& own = pmo_[line - 1];
    if (own.text({1, 14}) == "SUBSISTEMA:") node = own.text({15, 30});
    if (own.text({1, 10}) == "PATAMAR:") block = own.integer({11, 13}) - 1;
    const std::string year = own.text({3, 6});
    if (year != "POS" && !year.starts_with("202")) continue;
    for (int number = year == "2023" ? 10 : 1; number <= 12; ++number, ++compared) {
      const Date date = month(year == "POS" ? 2031 : std::stoi(year), number);
      double mw = named(system_.nodes, node).demand_mw.at(date, block);
      for (const hydro::FixedStation& station : system_.fixed_stations)
        mw -= station.node == node ? station.output_mw.at(date, block) : 0;
      EXPECT_NEAR(mw, row(line, 7).at(number - 1), 0.51) << node << ' ' << to_string(date);
    }
  }
  EXPECT_EQ(compared, 4 * 3 * (kStudyMonths + 12));
}

TEST_F(PrintedFigures, LimitsOfLinesAndTheirGroups) {
  const auto north = std::ranges::find_if(system_.lines, [](const hydro::Line& line) {
    return line.from == "SUL" && line.to == "SUDESTE";
  });
  const std::array printed_mw{4545, 4625, 7165};
  for (int b = 0; b < 3; ++b) EXPECT_NEAR(north->capacity_mw.at(start_, b), printed_mw.at(b), 0.5);
  const hydro::UserConstraint& brief = named(system_.constraints, "interchange group 13");
  EXPECT_EQ(brief.at_most.at(start_ + 1), 8159);
  EXPECT_EQ(brief.last_stage, start_ + 1);
  const hydro::UserConstraint& later = named(system_.constraints, "interchange group 14");
  EXPECT_EQ(later.first_stage, start_ + 2);
  EXPECT_EQ(later.at_most.at(month(2030, 3)), row(1808, 7).at(2));
}

TEST_F(PrintedFigures, MinimumOutputsHoldUntilTheNext) {
  const hydro::Series& mw = named(system_.hydro_stations, "TUCURUI").min_mw;
  for (int number = 1; number <= 12; ++number) {
    EXPECT_EQ(mw.at(month(2024, number)), row(6407, 9).at(number - 1));
    EXPECT_EQ(mw.at(month(2029, number)), row(6411, 9).at(number - 1));
  }
}

// NEWAVE prints them for a month of 730 hours, and drsddp has them for 1000 m3.
TEST_F(PrintedFigures, PenaltiesOnWater) {
  const auto expect_printed = [&](std::optional<double> ours, int line) {
    EXPECT_NEAR(ours.value_or(0) / 0.73 / row(line).at(1), 1, 0.002) << line;
  };
  expect_printed(named(system_.withdrawals, "FURNAS").below_min_penalty_per_1000m3, 32423);
  expect_printed(named(system_.hydro_stations, "FURNAS").below_min_penalty_per_1000m3, 32549);
  expect_printed(named(system_.reservoirs, "FURNAS").evaporation_penalty_per_1000m3, 32943);
}

TEST_F(PrintedFigures, TheRiverBelowEveryPlant) {
  int compared = 0;
  for (int line = 6433; line < 6590; ++line) {
    const int s = hydro::index_named(system_.hydro_stations, pmo_[line - 1].text({8, 20}));
    if (s < 0) continue;
    const std::string below = pmo_[line - 1].text({27, 39});
    EXPECT_EQ(system_.hydro_stations[s].to, pmo_[line - 1].integer({22, 25}) == 0 ? "SEA" : below);
    ++compared;
  }
  EXPECT_GE(compared, base::count(system_.hydro_stations) - 1);
}

}  // namespace
}  // namespace drsddp::testing
