// modif.dat: changes to the records of hidr.dat, for good or from a date on.
#include <algorithm>
#include <map>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/plants.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

constexpr Columns kKeyword{2, 9, "the keyword"};

/// The free-format values after a keyword, each by the columns that it has.
class Values {
 public:
  explicit Values(const Line& line) : line_(line) {
    constexpr int kLastColumn = 70;
    const std::string_view bytes = std::string_view(line.bytes).substr(0, kLastColumn);
    for (std::size_t end = kKeyword.last, start = 0;
         (start = bytes.find_first_not_of(" ,", end)) < bytes.size();) {
      end = std::min(bytes.find_first_of(" ,", start), bytes.size());
      places_.push_back({static_cast<int>(start) + 1, static_cast<int>(end), "a value"});
    }
    beyond_ = {std::max(base::count(bytes), kKeyword.last) + 1, kLastColumn + 1, "a value"};
  }

  Columns place(int k) const { return k < base::count(places_) ? places_[k] : beyond_; }
  double operator[](int k) const { return line_.required(place(k)); }
  /// From 0, of a value that counts from 1.
  int index(int k, int most) const { return line_.integer_from(1, most, place(k)) - 1; }
  Quartic quartic() const { return {(*this)[0], (*this)[1], (*this)[2], (*this)[3], (*this)[4]}; }
  Date date() const { return line_.date(place(0), place(1)); }

  /// Of a volume and its unit.
  double live_mm3(int k, const Plant& plant) const {
    const std::string unit = upper_case(replaced(line_.text(place(k + 1)), "'", ""));
    if (unit != "%" && unit != "H")
      line_.refuse(place(k + 1), "", "Give the volume's unit, as '%' or 'h'");
    return unit == "%" ? (*this)[k] / 100 * plant.live_mm3() : (*this)[k] - plant.min_mm3;
  }

 private:
  const Line& line_;
  std::vector<Columns> places_;
  Columns beyond_;
};

const std::map<std::string, double Registry::*> kPlainChanges{
    {"VAZMIN", &Registry::min_outflow_cumecs},
    {"PRODESP", &Registry::mw_per_cumec_per_m},
    {"PERDHIDR", &Registry::loss},
    {"TEIF", &Registry::forced_percent},
    {"IP", &Registry::planned_percent}};
const std::set<std::string> kDatedFigures{"VAZMINT",  "VAZMAXT", "TURBMINT",
                                          "TURBMAXT", "CFUGA",   "CMONT"};
const std::set<std::string> kDatedVolumes{"VMAXT", "VMINT"};

const std::map<std::string, const char*> kEffectsOfUnusedChanges{
    {"NUMBAS", "a new plant runs from its first unit on, which changes costs little"},
    {"VMINP", "lakes may be drawn lower than NEWAVE would allow, and costs may be too low"},
    {"CDESVIO",
     "water keeps to its river, as it does in NEWAVE unless diversions are switched on"}};

/// False if drsddp has no use for the keyword.
bool apply_change(const std::string& keyword, const Values& values, Plant& plant) {
  const int sets = base::count(plant.sets);
  if (const auto plain = kPlainChanges.find(keyword); plain != kPlainChanges.end()) {
    plant.*plain->second = values[0];
  } else if (kDatedFigures.contains(keyword) || kDatedVolumes.contains(keyword)) {
    plant.dated[keyword].values[values.date()] =
        kDatedVolumes.contains(keyword) ? values.live_mm3(2, plant) : values[2];
  } else if (keyword == "VOLMIN" || keyword == "VOLMAX") {
    (keyword == "VOLMIN" ? plant.min_mm3 : plant.max_mm3) =
        plant.min_mm3 + values.live_mm3(0, plant);
  } else if (keyword == "NUMCNJ") {
    plant.set_count = values[0] == 0 ? 0 : values.index(0, sets) + 1;
  } else if (keyword == "NUMMAQ") {
    plant.sets.at(values.index(1, sets)).machines = values[0];
  } else if (keyword == "POTEFE") {
    plant.sets.at(values.index(1, sets)).mw = plant.when_built.sets.at(values.index(1, sets)).mw =
        values[0];
  } else if (keyword == "COEFEVAP") {
    plant.evaporation_mm.at(values.index(1, hydro::kMonthly.seasons)) = values[0];
  } else if (keyword == "VOLCOTA" || keyword == "COTAREA") {
    (keyword == "VOLCOTA" ? plant.level_by_volume : plant.area_by_level) = values.quartic();
  } else {
    return false;
  }
  return true;
}

}  // namespace

void read_changes(Deck& deck, Plants& plants) {
  std::optional<FixedFile> file = deck.open_if_there(Listed::modif);
  Plant* plant = nullptr;
  std::vector<std::string> passed_over;
  std::set<std::string> named;
  for (const Line& line : file ? file->rest(2) : std::vector<Line>{}) {
    const std::string keyword = upper_case(line.text(kKeyword));
    const Values values(line);
    if (keyword == "USINA") {
      const auto found = plants.all.find(static_cast<int>(values[0]));
      plant = found != plants.all.end() && found->second.takes_changes ? &found->second : nullptr;
      if (plant == nullptr) passed_over.push_back(line.text(values.place(0)));
    } else if (plant == nullptr && passed_over.empty()) {
      line.refuse(kKeyword, ", before any plant", "Start with USINA and the plant's code");
    } else if (plant != nullptr && !keyword.empty() && !apply_change(keyword, values, *plant) &&
               named.insert(keyword).second) {
      const auto known = kEffectsOfUnusedChanges.find(keyword);
      deck.diagnostics.warn(line.where,
                            base::concat(in_quotes(keyword), " is not used, so ",
                                         known == kEffectsOfUnusedChanges.end()
                                             ? "the plant is as if this line were not there"
                                             : known->second),
                            "If it matters, run `drsddp import` and edit the system");
    }
  }
  if (passed_over.empty()) return;
  deck.diagnostics.note({deck.take(deck.name_of(Listed::modif), {}).string()},
                        "as in NEWAVE, the changes to these plants are not used, since confhd.dat "
                        "does not ask for them: " +
                            base::join(passed_over, ", "));
}

}  // namespace drsddp::io::newave
