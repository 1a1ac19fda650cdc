#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "newave/tables.hpp"

namespace drsddp::io::newave {

/// The constant comes first.
using Quartic = std::array<double, 5>;
double value_of(const Quartic& polynomial, double x);

struct MachineSet {
  double machines = 0;
  double mw = 0;  ///< Of each, as is the flow.
  double cumecs = 0;
};

/// The tailwater's level by outflow, when the plant below is at one level.
struct TailwaterCurve {
  double level_below_m = 0;
  std::map<double, Quartic> pieces;  ///< By the outflow up to which each holds.
};

/// A record of hidr.dat. Volumes include the dead volume.
struct Registry {
  double min_mm3 = 0;
  double max_mm3 = 0;
  double reference_mm3 = 0;
  bool regulates_monthly = false;
  Quartic level_by_volume{};
  Quartic area_by_level{};
  std::array<double, 12> evaporation_mm{};
  double set_count = 0;
  std::array<MachineSet, 5> sets{};
  double mw_per_cumec_per_m = 0;
  double loss = 0;
  bool loss_is_percent = false;
  double tailwater_m = 0;
  std::vector<TailwaterCurve> curves;
  bool spill_raises_tailwater = false;
  double min_outflow_cumecs = 0;
  double forced_percent = 0;
  double planned_percent = 0;

  /// Of MachineSet::mw or cumecs, over all machines.
  double total(double MachineSet::*each) const;
};

/// hidr.dat.
class RegistryFile {
 public:
  explicit RegistryFile(Deck& deck);
  int plants() const;
  /// From 1.
  Registry record(int code) const;

 private:
  std::string name_;
  std::string bytes_;
  bool has_doubles_ = false;  ///< In its two polynomials.
};

/// A line of confhd.dat, with its record as modif.dat and exph.dat leave it.
struct Plant : Registry {
  int code = 0;
  std::string name;
  base::Location origin;
  int gauge = 0;
  int ree = 0;
  Status status = Status::exists;
  bool takes_changes = false;
  double initial_percent = 0;
  int first_year = 0, last_year = 0;  ///< Of its record.
  int next_in_ree = 0;                ///< As confhd.dat has it, or 0.
  int downstream = 0;                 ///< The next real plant on its river, or 0.
  /// Of a fictitious plant, the real one whose water it lends to another REE.
  int twin_of = 0;
  std::map<std::string, Steps> dated;  ///< By the keyword of modif.dat. Volumes are live ones.
  Registry when_built;                 ///< Before modif.dat.
  std::multimap<Date, double> new_mw;
  std::optional<hydro::Filling> filling;
  double greatest_cumecs = 0;

  double live_mm3() const;
  bool stores() const { return regulates_monthly && live_mm3() > 0; }
  /// Whether its dam is there and filled.
  bool is_ready(Date date) const;
  std::optional<double> changed(const Deck& deck, const char* keyword, Date date,
                                bool is_seasonal = false) const;
  /// Over its live volume, or else at its reference volume.
  double mean_level_m() const;
  double mw_per_cumec(double level_m, double tail_m) const;
};

/// One of NEWAVE's equivalent reservoirs.
struct Ree {
  std::string name;
  std::string node;
  base::Location origin;
  double initial_percent = 0;
};

struct Plants {
  std::map<int, Plant> all;  ///< By code.
  std::map<int, Ree> rees;

  /// Those that are neither fictitious nor ignored.
  std::vector<const Plant*> real() const;
};

/// ree.dat, confhd.dat, hidr.dat, modif.dat and exph.dat. The deck must have its nodes.
Plants read_plants(Deck& deck);
/// modif.dat.
void read_changes(Deck& deck, Plants& plants);

}  // namespace drsddp::io::newave
