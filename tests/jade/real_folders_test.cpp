// JADE's New Zealand folders. The expected values are read off the files by eye.

#include <gtest/gtest.h>

#include <algorithm>

#include "checks/checks.hpp"
#include "jade/folder.hpp"
#include "support/files.hpp"

namespace drsddp::io {
namespace {

hydro::System read_real_folder(const char* name, base::Diagnostics& diagnostics) {
  hydro::System system = read_jade_folder(testing::data_dir() / name, {}, diagnostics);
  diagnostics.throw_if_errors();
  hydro::check_system(system, diagnostics);
  diagnostics.throw_if_errors();
  for (const auto& warning : diagnostics.warnings) ADD_FAILURE() << describe(warning);
  return system;
}

template <typename Thing>
const Thing& thing_named(const std::vector<Thing>& things, const std::string& name) {
  return things.at(std::ranges::find(things, name, &Thing::name) - things.begin());
}

TEST(RealFolders, Nz2008) {
  REQUIRE_DATA("nz-2008");
  base::Diagnostics diagnostics;
  const hydro::System system = read_real_folder("nz-2008", diagnostics);
  EXPECT_EQ(system.blocks, (std::vector<std::string>{"peak", "shoulder", "offpeak"}));
  EXPECT_EQ(system.reservoirs.size(), 7);
  EXPECT_EQ(system.hydro_stations.size(), 26);
  EXPECT_EQ(system.thermal_stations.size(), 13);
  EXPECT_EQ(system.catchments.size(), 27);
  EXPECT_EQ(thing_named(system.nodes, "HAY").demand_mw.at({2005, 2}, 1), 286.6121389);
  EXPECT_NEAR(thing_named(system.catchments, "Lake_Aviemore").inflow.at({2008, 45}),
              16.2042285714286, 1e-12);
  EXPECT_EQ(thing_named(system.thermal_stations, "Otahuhu_B").outage_mw.at({2005, 1}), 339);
  EXPECT_EQ(thing_named(system.fuels, "gas").co2_tonnes_per_gj, 0.0528);
  EXPECT_EQ(system.terminal_value.at(0).value_per_mwh, 137.218398630355);
}

TEST(RealFolders, Nz2019) {
  REQUIRE_DATA("nz-2019");
  base::Diagnostics diagnostics;
  const hydro::System system = read_real_folder("nz-2019", diagnostics);
  EXPECT_EQ(system.reservoirs.size(), 5);
  EXPECT_EQ(system.lines.at(0).losses.at(4), (hydro::LossTranche{1581, 0.05}));
  EXPECT_EQ(system.carbon_price_per_tonne.at({2019, 3}), 25);
}

TEST(RealFolders, Nz2019WithSelectors) {
  REQUIRE_DATA("nz-2019-selectors");
  base::Diagnostics diagnostics;
  const hydro::System system = read_real_folder("nz-2019-selectors", diagnostics);
  EXPECT_EQ(system.shedding.size(), 3 * 2 + 3 * 3);  // The industrial tranches leave out SI.
  const hydro::Series& hay_to_ni = system.lines.at(0).outage_mw;
  EXPECT_EQ(hay_to_ni.at({2019, 42}, 0), 500);
  EXPECT_EQ(hay_to_ni.at({2019, 42}, 1), 0);
  EXPECT_EQ(hay_to_ni.at({2019, 41}, 0), 0);
  std::vector<std::string> unread;
  for (const base::Diagnostic& note : diagnostics.notes) {
    unread.push_back(std::filesystem::path(note.where.file).filename());
  }
  EXPECT_EQ(unread,
            (std::vector<std::string>{"transmission_outages.csv", "index.csv",
                                      "thermal_fuel_storage.csv", "thermal_fuel_supply.csv"}));
}

}  // namespace
}  // namespace drsddp::io
