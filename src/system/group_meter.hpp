#pragma once

#include <optional>
#include <span>
#include <vector>

#include "system/rivers.hpp"

namespace drsddp::hydro {

/// Measures a group's reservoirs by what their water would make if they were emptied: each station
/// below counts at its mean head between its lake's lowest level and its present one.
class GroupMeter {
 public:
  struct Member {
    int reservoir = 0;
    double full = 0;  ///< The most of its storage that counts.
    std::vector<int> stations;
    std::optional<double> own_mwh_per_unit;  ///< In place of the stations'.
  };

  /// The system must outlive it.
  GroupMeter(const System& system, const Rivers& rivers, const ReservoirGroup& group);

  const std::vector<Member>& members() const { return members_; }
  /// `storage` is by reservoir.
  double mwh_per_unit(const Member& member, Date date, std::span<const double> storage) const;
  double stored_mwh(Date date, std::span<const double> storage) const;
  /// By reservoir. A lake that is not yet filled holds nothing.
  std::vector<double> full_storage(Date date) const;

 private:
  const System& system_;
  std::vector<int> lake_of_station_;  ///< Whose levels give its head, or -1.
  std::vector<Member> members_;
};

/// The stations on the way down that makes the most energy. Nothing, if water cannot go that way.
std::optional<std::vector<int>> stations_between(const System& system, const Rivers& rivers,
                                                 int from, int to);

}  // namespace drsddp::hydro
