#include <algorithm>
#include <array>
#include <map>

#include "base/text.hpp"
#include "newave/parts.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

constexpr const char* kTooLow = "costs may be too low";

/// A setting of which drsddp follows only one value.
struct UnusedSwitch {
  Setting setting;
  const char* effect;
  const char* followed = "0";
};

const std::vector<UnusedSwitch> kUnusedSwitches{
    {{8}, "the study starts from the deck's own storage, and not from that of a run-up"},
    {{10}, "only the study's years are simulated"},
    {{32}, "a simulation sheds load before the lakes are empty where the policy says so", "1"},
    {{35}, "Itaipu is a plant like any other, and costs may be too low"},
    {{36}, "demand does not respond to price, and costs may be too high"},
    {{38}, "inflows do not depend on El Nino"},
    {{58}, "a simulation starts with the study"},
    {{60}, "lakes may be drawn lower than NEWAVE would allow"},
    {{.label = "REST. EMISSAO"}, kTooLow},
    {{.label = "REST. FORNEC"}, kTooLow},
    {{.label = "GERACAO EOLICA"},
     "wind farms outside sistema.dat are left out, and costs may be far too high"},
    {{.label = "REST.LPP"}, kTooLow},
    {{.label = "REST.ELETRI"}, kTooLow},
    {{.label = "FCF POS"},
     "water left at the end is worth nothing, so its value may be far too low"},
    {{.label = "ESTACOES BOMB"}, "no water is pumped"},
    {{.label = "CANAL DE DESVIO"}, "no water is diverted"},
    {{.label = "REST.HID"}, kTooLow}};

/// Every version has the lines up to this one in the same order.
constexpr int kLastCommonLine = 66;
/// The later settings that only steer NEWAVE's own method or its printing.
constexpr std::array kOwnBusiness{
    "REAMOST",       "CONVERGE NO",     "CONSULTA FCF", "IMP",          "REP. AGREG", "MATRIZ CORR",
    "DESCONS. CONV", "MOMENTO REAMOST", "ARQUIVOS ENA", "INICIO TESTE", "MEM. CALC",  "COMP. COR",
    "BASE PLS",      "ESTADOS GER",     "SEMENTE",      "TRATA ARQS"};

void name_unused_settings(Deck& deck) {
  std::vector<int> harmless;
  for (const Line& line : deck.general().lines()) {
    const int number = line.where.line;
    if (number == 1 || deck.lines_read().contains(number) || trimmed(line.bytes).empty()) continue;
    const std::string label = in_quotes(line.text({1, kSettingValue.first - 1}));
    const auto known = std::ranges::find_if(kUnusedSwitches, [&](const UnusedSwitch& each) {
      return each.setting.line > 0 ? each.setting.line == number
                                   : is_labelled(line, each.setting.label);
    });
    const bool differs =
        line.text(kSettingValue) != (known == kUnusedSwitches.end() ? "0" : known->followed);
    const bool is_own_business =
        number <= kLastCommonLine ||
        std::ranges::any_of(kOwnBusiness, [&](const char* own) { return is_labelled(line, own); });
    if (known == kUnusedSwitches.end() && is_own_business) {
      harmless.push_back(number);
    } else if (differs && !line.is_blank(kSettingValue)) {
      deck.diagnostics.warn(
          line.where,
          base::concat(
              label, " is not used, so ",
              known == kUnusedSwitches.end() ? "whatever it asks for is left out" : known->effect),
          "The manual's page on NEWAVE lists what a deck can and cannot say");
    }
  }
  deck.diagnostics.note(
      {deck.general().line(1).where.file},
      base::concat("lines ", hydro::describe_years(harmless),
                   " are not used, as they steer only NEWAVE's own method or printing"));
}

const std::map<std::string, const char*> kEffectsOfUnusedFiles{
    {"postos.dat", "they only name things"},
    {"cadterm.dat", "they only name things"},
    {"tecno.dat", "they only name things"},
    {"selcor.dat", "they steer only NEWAVE's own method"},
    {"abertura.dat", "every month has the openings of dger.dat"},
    {"cdefvar.dat", "every year has the deficit costs of sistema.dat"},
    {"volref_saz.dat", "head and evaporation follow the storage itself"},
    {"volumes-referencia.csv", "head and evaporation follow the storage itself"}};

void name_unused_files(Deck& deck) {
  std::map<std::string, std::vector<std::string>> by_effect;
  for (const std::filesystem::path& file : deck.files_not_read()) {
    const std::string name = file.filename().string();
    const auto known = kEffectsOfUnusedFiles.find(name_key(name));
    by_effect[known != kEffectsOfUnusedFiles.end() ? known->second
              : deck.lists(name)
                  ? "no switch that drsddp follows asks for them"
                  : "drsddp does not know them, and leaves out any limit that they hold"]
        .push_back(name);
  }
  for (const auto& [effect, names] : by_effect)
    deck.diagnostics.note(deck.system.origin, base::concat("these files are not used, as ", effect,
                                                           ": ", base::join(names, ", ")));
}

}  // namespace

void name_the_unused(Deck& deck) {
  name_unused_settings(deck);
  name_unused_files(deck);
}

}  // namespace drsddp::io::newave
