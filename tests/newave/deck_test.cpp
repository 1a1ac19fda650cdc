// Decks as users hold them: whole, edited, saved otherwise and damaged.
#include <bit>
#include <set>

#include "base/text.hpp"
#include "newave/decks.hpp"
#include "support/same_values.hpp"
#include "support/written_case.hpp"
#include "system/plant.hpp"
#include "text/names.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class DeckCopy : public ::testing::Test {
 protected:
  void SetUp() override {
    REQUIRE_DATA("newave-2023", "newave-2018");
    for (const auto& entry : std::filesystem::directory_iterator(deck_2023())) {
      if (entry.is_regular_file()) write(entry.path().filename(), read_bytes(entry.path()));
    }
  }

  std::filesystem::path index() const { return scratch_.path() / "deck/caso.dat"; }
  std::string bytes(const std::string& name) const {
    return read_bytes(scratch_.path() / "deck" / name);
  }
  void write(const std::string& name, const std::string& text) const {
    scratch_.write("deck/" + name, text);
  }

  void overtype(const std::string& name, int line, int column, const std::string& text) const {
    std::string all = bytes(name);
    std::size_t start = 0;
    for (int k = 1; k < line; ++k) start = all.find('\n', start) + 1;
    write(name, all.replace(start + column - 1, text.size(), text));
  }

  /// Its errors, warnings and notes.
  std::string said() const {
    base::Diagnostics found;
    io::read_deck(index(), found);
    std::string text;
    for (const auto& [kind, list] : {std::pair("error: ", found.errors),
                                     {"warning: ", found.warnings},
                                     {"note: ", found.notes}}) {
      for (const base::Diagnostic& each : list)
        text +=
            kind + io::replaced(describe(each), (index().parent_path() / "").string(), "") + '\n';
    }
    return text;
  }

  ScratchDir scratch_;
};

using SlowDeckCopy = DeckCopy;

TEST_F(DeckCopy, HasItsOwnHorizonDiscountRiskOpeningsAndRecentInflows) {
  const io::DeckCase deck = sound_deck(index());
  const study::Settings& settings = deck.config.settings;
  EXPECT_EQ(settings.horizon.start, month(2023, 10));
  EXPECT_EQ(settings.horizon.study_stages(), 51);
  EXPECT_EQ(settings.horizon.stages, 111);
  EXPECT_DOUBLE_EQ(settings.horizon.annual_discount, 1 / 1.12);
  EXPECT_EQ(std::pair(settings.risk.tail, settings.risk.weight), std::pair(0.25, 0.35));
  EXPECT_EQ(settings.inflows.openings, 3);
  EXPECT_EQ(hydro::describe_years(settings.inflows.years), "1931-2021");
  const int camargos = hydro::index_named(deck.system.catchments, "CAMARGOS");
  EXPECT_EQ(settings.inflows.latest.at(month(2023, 9)).at(camargos), 55);
  EXPECT_EQ(settings.inflows.latest.at(month(2022, 10)).at(camargos), 63);
}

TEST_F(DeckCopy, FollowsItsSwitches) {
  for (const int line : {41, 43, 47, 55, 57, 64}) overtype("dger.dat", line, 25, "0");
  overtype("dger.dat", 98, 25, "1");
  overtype("dger.dat", 61, 25, "2");
  overtype("dger.dat", 27, 25, "2");
  overtype("cvar.dat", 7, 15, " 40.0");
  const io::DeckCase deck = sound_deck(index());
  EXPECT_TRUE(deck.system.withdrawals.empty() && deck.system.commitments.empty());
  EXPECT_EQ(hydro::index_named(deck.system.constraints, "interchange group 1"), -1);
  EXPECT_TRUE(named(deck.system.reservoir_groups, "REE SUL").min_share.is_always(0));
  EXPECT_FALSE(hydro::has_fitted_head(named(deck.system.hydro_stations, "FURNAS")));
  const study::Settings& settings = deck.config.settings;
  EXPECT_EQ(settings.risk.tail_from,
            (std::map<hydro::Date, double>{{month(2024, 2), 0.4}, {month(2024, 3), 0.25}}));
  EXPECT_EQ(settings.risk.weight_from, (std::map<hydro::Date, double>{{month(2023, 10), 0.1}}));
  EXPECT_EQ(hydro::describe_years(settings.simulation.years), "1932-2017");
  EXPECT_THAT(said(), HasSubstr("adterm.dat, agrint.dat, curva.dat, dsvagua.dat, ghmin.dat"));
}

TEST_F(DeckCopy, NamesWhatItDoesNotUse) {
  overtype("dger.dat", 99, 25, "1");
  write("dger.dat", bytes("dger.dat") + "NOVA OPCAO              1\n");
  write("modif.dat", bytes("modif.dat") + " VMINP    10 2023  20.000 '%'\n");
  write("extra.csv", "");
  const std::string warnings = said();
  EXPECT_THAT(
      warnings,
      HasSubstr("warning: dger.dat:99: 'FCF POS ESTUDO' is not used, so water left at the end"));
  EXPECT_THAT(warnings, HasSubstr("warning: dger.dat:105: 'NOVA OPCAO' is not used"));
  EXPECT_THAT(warnings, HasSubstr("warning: modif.dat:2373: 'VMINP' is not used"));
  EXPECT_THAT(warnings, HasSubstr("extra.csv"));
}

TEST_F(DeckCopy, ReadsTheSameWithOtherLineEndsNamesAndWidths) {
  const hydro::System before = sound_deck(index()).system;
  for (const char* name :
       {"caso.dat", "arquivos.dat", "dger.dat", "sistema.dat", "modif.dat", "polinjus.csv"})
    write(name, io::replaced(io::replaced(bytes(name), "\r\n", "\n"), "\n", "\r\n"));
  write("conft.dat", "\xEF\xBB\xBF" + bytes("conft.dat") + "\n\n\x1A");
  std::filesystem::rename(index().parent_path() / "term.dat", index().parent_path() / "Term.DAT");
  // The variant of hidr.dat whose two polynomials are doubles.
  const std::string floats = bytes("hidr.dat");
  std::string doubles;
  for (std::size_t at = 0; at < floats.size(); at += 4) {
    std::array<char, 4> word{};
    floats.copy(word.data(), word.size(), at);
    const auto wide = std::bit_cast<std::array<char, 8>>(double{std::bit_cast<float>(word)});
    doubles += at % 792 >= 64 && at % 792 < 104 ? std::string(wide.begin(), wide.end())
                                                : floats.substr(at, 4);
  }
  write("hidr.dat", doubles);
  EXPECT_TRUE(sound_deck(index()).system == before);
}

TEST_F(DeckCopy, ADamagedFieldGetsItsFileLineAndColumns) {
  struct Damage {
    const char* file;
    int line, column;
    const char* text;
    const char* message;
  };
  for (const auto& [file, line, column, text, message] : std::vector<Damage>{
           {"dger.dat", 6, 24, "13", "dger.dat:6: the first month, in columns 22-25, is '13'"},
           {"confhd.dat", 4, 37, "55,70",
            "confhd.dat:4: the initial volume, in columns 36-41, is '55,70', which is not a "
            "number"},
           {"confhd.dat", 3, 27, "299",
            "confhd.dat:3: the plant downstream, in columns 26-29, is '299'"},
           {"confhd.dat", 3, 27, "  1", "run in a circle"},
           {"conft.dat", 3, 31, "XX", "conft.dat:3: the status, in columns 31-32, is 'XX'"},
           {"expt.dat", 3, 6, "POTEX", "expt.dat:3: the keyword, in columns 6-10"},
           {"sistema.dat", 19, 10, "1l820", "sistema.dat:19: a month's MW, in columns 8-14"},
           {"modif.dat", 7, 28, "'x'", "modif.dat:7: a value, in columns 27-30"}}) {
    const std::string sound = bytes(file);
    overtype(file, line, column, text);
    EXPECT_THAT(said(), HasSubstr(message));
    write(file, sound);
  }
  std::filesystem::remove(index().parent_path() / "term.dat");
  EXPECT_THAT(said(), HasSubstr("arquivos.dat:6: the deck has no file 'term.dat'"));
}

TEST_F(SlowDeckCopy, NoFileIsCutShortInSilence) {
  for (const std::string name :
       {"arquivos.dat", "dger.dat",    "sistema.dat", "patamar.dat", "c_adic.dat",
        "agrint.dat",   "confhd.dat",  "modif.dat",   "exph.dat",    "hidr.dat",
        "vazoes.dat",   "vazpast.dat", "dsvagua.dat", "ghmin.dat",   "re.dat",
        "ree.dat",      "curva.dat",   "penalid.dat", "conft.dat",   "term.dat",
        "expt.dat",     "manutt.dat",  "clast.dat",   "adterm.dat",  "polinjus.csv"}) {
    const std::string whole = bytes(name);
    for (const double share : {0.03, 0.37}) {
      std::string part =
          whole.substr(0, static_cast<std::size_t>(share * static_cast<double>(whole.size())));
      while (part.ends_with('\n')) part.pop_back();
      write(name, part);
      EXPECT_THAT(said(), ::testing::ContainsRegex("(error|warning): " + name + "[^\n]*estore"))
          << share;
    }
    write(name, whole);
  }
}

TEST_F(SlowDeckCopy, AnImportIsTheSameCase) {
  for (const std::filesystem::path& deck : {deck_2023(), deck_2018()}) {
    Listener listener;
    base::Diagnostics found;
    const io::Inputs direct = io::read_inputs(deck, {}, found);
    const io::Inputs imported = io::read_inputs(
        workflow::import_folder({deck}, scratch_.path() / deck.filename(), false, listener), {},
        found);
    found.throw_if_errors();
    EXPECT_TRUE(imported.system == direct.system);
    EXPECT_EQ(imported.config.settings.inflows.latest, direct.config.settings.inflows.latest);
    EXPECT_EQ(imported.config.settings.horizon.stages, direct.config.settings.horizon.stages);
  }
}

TEST_F(SlowDeckCopy, GoesFromTheFolderToAReportAndIsLeftAsItWas) {
  const auto listing = [&] {
    const std::filesystem::directory_iterator files(index().parent_path());
    return std::set<std::filesystem::path>(begin(files), end(files));
  };
  const auto before = listing();
  const std::filesystem::path here = std::filesystem::current_path();
  std::filesystem::current_path(index().parent_path());
  Listener listener;
  const std::vector<io::Override> brief{{"horizon.months", "3"},
                                        {"horizon.post_study_months", "1"},
                                        {"training.iterations", "4"},
                                        {"training.gap_paths", "0"}};
  const workflow::Study study{"caso.dat", brief, listener};
  study.train({});
  std::filesystem::current_path(here);
  const std::filesystem::path results = scratch_.path() / "deck-results";
  const workflow::Study again{results / "config.yaml", {}, listener};
  EXPECT_FALSE(again.simulate().failure);
  EXPECT_THAT(read_bytes(workflow::write_report(results, listener)), HasSubstr("REE PARANA"));
  EXPECT_EQ(listing(), before);
  for (const base::Diagnostic& warning : listener.warnings) {
    EXPECT_THAT(warning.problem,
                Not(::testing::AnyOf(HasSubstr("other settings"), HasSubstr("does not close"))));
  }
}

TEST(OlderDeck, BuildsBeloMonteAndFillsSinop) {
  REQUIRE_DATA("newave-2018");
  const hydro::System system = sound_deck(deck_2018() / "CASO.DAT").system;
  const hydro::Series& mw = named(system.hydro_stations, "BELO MONTE").capacity_mw;
  EXPECT_NEAR(mw.at(month(2018, 3)) / mw.at(month(2018, 2)), 8.0 / 7, 1e-4);
  EXPECT_NEAR(mw.at(month(2020, 8)) / mw.at(month(2018, 2)), 18.0 / 7, 1e-4);
  const auto sinop = std::ranges::find(system.fillings, "SINOP", &hydro::Filling::place);
  EXPECT_EQ(sinop->first_stage, month(2018, 9));
  EXPECT_EQ(sinop->last_stage, month(2018, 11));
  EXPECT_EQ(named(system.hydro_stations, "SINOP").capacity_mw.at(month(2019, 1)), 0);
  EXPECT_NEAR(system.commitments.at(0).committed_mw.at(month(2018, 2)), 289.4, 1e-9);
}

}  // namespace
}  // namespace drsddp::testing
