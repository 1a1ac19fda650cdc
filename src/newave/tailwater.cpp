#include <algorithm>
#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "newave/parts.hpp"
#include "text/names.hpp"

namespace drsddp::io::newave {
namespace {

/// The fields of a line with semicolons. A comment has none.
std::vector<Columns> fields_of(const Line& line) {
  std::vector<Columns> fields;
  if (trimmed(line.bytes).empty() || trimmed(line.bytes).starts_with('&')) return fields;
  for (std::size_t start = 0; start <= line.bytes.size();) {
    const std::size_t end = std::min(line.bytes.find(';', start), line.bytes.size());
    fields.push_back({static_cast<int>(start) + 1, static_cast<int>(end), "a field"});
    start = end + 1;
  }
  return fields;
}

void read_curves(const FixedFile& file, Plants& plants) {
  constexpr int kFieldsOfPiece = 11;
  std::map<int, std::map<int, TailwaterCurve>> by_plant;
  for (const Line& line : file.lines()) {
    std::vector<Columns> fields = fields_of(line);
    if (fields.empty()) continue;
    const std::string kind = upper_case(line.text(fields.front()));
    if (base::count(fields) < kFieldsOfPiece)
      fields.resize(kFieldsOfPiece,
                    {base::count(line.bytes) + 1, base::count(line.bytes) + 1, "a field"});
    const auto field = [&](int k) { return line.required(fields[k]); };
    const auto curve = [&]() -> TailwaterCurve& {
      return by_plant[line.integer(fields[1])][line.integer(fields[2])];
    };
    if (kind.ends_with("CURVAJUSANTE")) curve().level_below_m = field(3);
    if (kind.ends_with("SEGMENTO"))
      curve().pieces[field(5)] = {field(6), field(7), field(8), field(9), field(10)};
  }
  for (const auto& [code, curves] : by_plant) {
    if (!plants.all.contains(code)) continue;
    std::vector<TailwaterCurve>& own = plants.all.at(code).curves;
    own.clear();
    for (const auto& [number, curve] : curves) {
      if (curve.pieces.empty())
        throw base::InputError(
            file.lines().back().where,
            base::concat("curve ", number, " of plant ", code, " has no polynomial"),
            "If the file was cut short, restore it");
      own.push_back(curve);
    }
  }
}

double level_at(const TailwaterCurve& curve, double cumecs) {
  cumecs = std::min(cumecs, curve.pieces.rbegin()->first);
  return value_of(curve.pieces.lower_bound(cumecs)->second, cumecs);
}

}  // namespace

void read_tailwater_curves(Deck& deck, Plants& plants) {
  if (!deck.has("indices.csv")) return;
  const FixedFile index(deck.take("indices.csv", {}));
  for (const Line& line : index.lines()) {
    const std::vector<Columns> fields = fields_of(line);
    if (fields.size() < 3 || !upper_case(line.text(fields[0])).ends_with("CURVAJUSANTE")) continue;
    read_curves(FixedFile(deck.take(line.text(fields[2]), line.where)), plants);
  }
}

std::vector<hydro::RisePoint> tailwater_rise(const Deck& deck, const Plants& plants,
                                             const Plant& plant, double full_cumecs) {
  constexpr double kLeastShareOfHead = 0.005;
  // A polynomial says nothing beyond the flows that it was fitted to, which hidr.dat does not give.
  constexpr double kMostShareOfHead = 0.6;
  if (plant.curves.empty()) return {};
  const double below_m =
      plant.downstream > 0 ? plants.all.at(plant.downstream).mean_level_m() : plant.tailwater_m;
  const TailwaterCurve& curve = *std::ranges::min_element(
      plant.curves, {},
      [&](const TailwaterCurve& each) { return std::abs(each.level_below_m - below_m); });
  const double head_m =
      std::min(plant.mean_level_m(), value_of(plant.level_by_volume, plant.min_mm3)) -
      plant.tailwater_m;
  std::vector<double> flows{0, full_cumecs / 4, full_cumecs / 2, full_cumecs * 3 / 4, full_cumecs};
  if (plant.spill_raises_tailwater && plant.greatest_cumecs > full_cumecs + 2)
    flows.insert(flows.end(), {(full_cumecs + plant.greatest_cumecs) / 2, plant.greatest_cumecs});
  std::vector<hydro::RisePoint> points;
  for (const double cumecs : flows) {
    double rise_m = std::round((level_at(curve, cumecs) - plant.tailwater_m) * 1000) / 1000;
    if (!points.empty()) rise_m = std::max(rise_m, points.back().rise_m);
    if (std::abs(rise_m) > kMostShareOfHead * head_m) break;
    points.push_back({std::round(cumecs * 1000) / 1000, rise_m});
  }
  if (points.size() < 5) {
    deck.diagnostics.note(plant.origin,
                          "the tailwater curve of " + plant.name +
                              " is far from its mean tailwater, which is used in its place");
    return {};
  }
  const bool hardly_moves =
      std::max(-points.front().rise_m, points.back().rise_m) < kLeastShareOfHead * head_m;
  return hardly_moves ? std::vector<hydro::RisePoint>{} : points;
}

}  // namespace drsddp::io::newave
