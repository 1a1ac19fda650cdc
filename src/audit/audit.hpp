#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stage/result.hpp"
#include "system/grid.hpp"
#include "system/horizon.hpp"
#include "system/rivers.hpp"
#include "system/sequence.hpp"

/// Holds simulated stages to the true physics. It reads the system and the published results and
/// nothing of the LP, so that it cannot share the LP's faults.
namespace drsddp::hydro {

/// One way in which a stage is not what would really happen.
struct Finding {
  std::string kind;
  std::string name;
  std::string unit;
  double size = 0;
  /// What the stage's cost lacks because of it, where that can be estimated.
  std::optional<double> cost;
};

/// What is the same for every sequence. The system must outlive it.
struct AuditedSystem {
  AuditedSystem(const System& audited, const Horizon& of_horizon);

  const System& system;
  Horizon horizon;
  Rivers rivers = map_rivers(system);
  std::vector<Reach> downhill = rivers.downhill();
  std::vector<Link> links = map_grid(system);
  std::vector<int> catchment_of_place;
  std::vector<int> junction_of_place;
  std::vector<int> node_of_station;
  std::vector<std::vector<int>> sources_of_place;  ///< All whose water can get there, itself too.
};

/// Follows one sequence from the start of the horizon.
class Audit {
 public:
  explicit Audit(const AuditedSystem& audited) : audited_(audited) {}

  /// Of the stage that comes next.
  std::vector<Finding> check(const StageResult& stage) const;
  void move_past(const StageResult& stage);

 private:
  /// Water that set out evenly between two times, in hours from the start.
  struct Parcel {
    int place = 0;
    double first_arrival = 0;
    double last_arrival = 0;
    double mm3 = 0;

    double mm3_by(double hour) const;
  };

  /// Those on their way, and those that set out in the stage.
  std::vector<Parcel> parcels_with(const StageResult& stage) const;

  const AuditedSystem& audited_;
  int steps_ = 0;
  double hours_ = 0;
  std::vector<Parcel> parcels_;
};

/// The parts of `Audit::check`. By place, `delayed_mm3` arrives in the stage after a travel time.
void audit_water(const AuditedSystem& audited, const StageResult& stage,
                 const std::vector<double>& delayed_mm3, std::vector<Finding>& findings);
void audit_power(const AuditedSystem& audited, const StageResult& stage,
                 std::vector<Finding>& findings);
void audit_grid(const AuditedSystem& audited, const StageResult& stage,
                std::vector<Finding>& findings);
void audit_flexibility(const AuditedSystem& audited, const StageResult& stage,
                       std::vector<Finding>& findings);

/// How far a store leaves [lowest, highest] when it gains so much in each block of the sequence.
double overflow_in_sequence(const std::vector<Run>& runs, double start, const ByBlock<double>& gain,
                            double lowest, double highest);

/// The flow of one of `AuditedSystem::downhill`.
double downhill_cumecs(const StageResult& stage, int reach, int block);

/// Whether an amount is more than the solvers' tolerances can explain, among others of that size.
inline bool is_beyond_rounding(double amount, double scale) { return amount > 1e-4 + 1e-6 * scale; }

inline void report_beyond_rounding(Finding finding, double scale, std::vector<Finding>& findings) {
  if (is_beyond_rounding(finding.size, scale)) findings.push_back(std::move(finding));
}

}  // namespace drsddp::hydro
