#include "newave/penalties.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "system/units.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

constexpr struct {
  Columns keyword{2, 7, "the keyword"};
  Columns per_mwh{15, 22, "the penalty"};
  Columns second_per_mwh{25, 32, "the second penalty"};
  Columns ree{37, 39, "the REE"};
  Columns per_mm3_by_hour{47, 54, "the penalty on water"};
} kPenalid;

const std::set<std::string> kPenaltyKeywords{"DESVIO", "VAZMIN", "VAZMAX", "GHMIN", "TURBMN",
                                             "TURBMX", "VOLMIN", "INTMIN", "ELETRI"};

}  // namespace

Penalties::Penalties(Deck& deck) {
  for (const hydro::SheddingTranche& tranche : deck.system.shedding)
    deficit_per_mwh_ = std::max(deficit_per_mwh_, tranche.price_per_mwh.greatest());
  std::optional<FixedFile> file = deck.open_if_there(Listed::penalid);
  std::set<std::string> named;
  for (const Line& line : file ? file->rest(2) : std::vector<Line>{}) {
    const std::string keyword = upper_case(line.text(kPenalid.keyword));
    if (line.is_blank(kPenalid.per_mm3_by_hour)) line.required(kPenalid.per_mwh);
    const bool is_new = lines_.try_emplace({keyword, line.integer(kPenalid.ree)}, line).second;
    if (!kPenaltyKeywords.contains(keyword)) {
      if (named.insert(keyword).second)
        deck.diagnostics.note(
            line.where,
            in_quotes(keyword) + " is not used, as drsddp reads no limit that it prices");
    } else if ((!is_new || line.number(kPenalid.second_per_mwh) != 0) &&
               named.insert(keyword).second) {
      deck.diagnostics.warn(line.where,
                            "only the first penalty of " + keyword +
                                " is used for each REE, so a deep miss may cost too little",
                            "To price it otherwise, run `drsddp import` and edit the system");
    }
  }
}

const Line* Penalties::line_for(const std::string& keyword, int ree) const {
  for (const int key : {ree, 0}) {
    if (const auto found = lines_.find({keyword, key}); found != lines_.end())
      return &found->second;
  }
  const auto any = lines_.lower_bound({keyword, 0});
  return ree == 0 && any != lines_.end() && any->first.first == keyword ? &any->second : nullptr;
}

std::optional<double> Penalties::given_per_mwh(const std::string& keyword, int ree) const {
  const Line* const line = line_for(keyword, ree);
  if (line == nullptr || line->is_blank(kPenalid.per_mwh)) return std::nullopt;
  return line->number(kPenalid.per_mwh);
}

double Penalties::per_1000m3(const std::string& keyword, int ree, double mw_per_cumec) const {
  const Line* const line = line_for(keyword, ree);
  const double own = line == nullptr ? 0 : line->number(kPenalid.per_mm3_by_hour);
  const double per_mm3 = own > 0 ? own * hydro::kMonthly.usual_hours
                                 : per_mwh(keyword, ree) * mw_per_cumec / hydro::kMm3PerCumecHour;
  return std::round(per_mm3) / hydro::k1000M3PerMm3;
}

}  // namespace drsddp::io::newave
