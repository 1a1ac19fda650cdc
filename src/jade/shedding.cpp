// Load shedding and demand response.

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "base/text.hpp"
#include "jade/folder_reading.hpp"

namespace drsddp::io::jade {
namespace {

// Tranches share names across nodes and sectors in the files, but not in a System.
std::string new_tranche_name(NameIndex& taken, const std::string& node, const std::string& sector,
                             const std::string& tranche, int line) {
  std::string name = base::concat(node, '_', sector, '_', tranche);
  while (taken.find(name)) name += base::concat('_', line);
  taken.add(name);
  return name;
}

void read_lost_load(FolderReading& reading, const std::optional<DataTable>& table) {
  NameIndex sectors;
  NameIndex taken;
  for (const Record& record : records_by_key(table, {"NODE", "SECTOR", "SEGMENT"})) {
    const std::string node = record.reference("NODE", reading.nodes);
    const int sector = sectors.add(record.name("SECTOR"));
    const double proportion = record.number("PROPORTION");
    reading.system.shedding.push_back(
        {.name = new_tranche_name(taken, node, sectors.names()[sector], record.name("SEGMENT"),
                                  record.where().line),
         .node = node,
         .sector = sectors.names()[sector],
         .limit = hydro::Series::constant(proportion * record.number("BOUND")),
         .price_per_mwh = hydro::Series::constant(record.number("COST")),
         .origin = record.where()});
  }
}

// What a row of demand_response.csv says of each node that it selects.
struct Offer {
  std::string sector;
  std::string tranche;
  std::vector<int> blocks;
  std::vector<int> slots;
  bool is_share = true;
  double bound = 0;
  double price_per_mwh = 0;
};

class DemandResponse {
 public:
  explicit DemandResponse(FolderReading& reading) : reading_(reading) {}

  void add(const Record& record) {
    const int sector = sectors_.add(record.name("SECTOR"));
    Offer offer{.sector = sectors_.names()[sector],
                .tranche = record.name("TRANCHE"),
                .blocks = record.selection("LOADBLOCK", reading_.time_slots.blocks()),
                .is_share = record.choice("TYPE", {"proportional", "absolute"}) == 0,
                .bound = record.number("BOUND"),
                .price_per_mwh = record.number("PRICE")};
    const bool is_energy = record.choice("MODE", {"power", "energy"}) == 1;
    offer.slots = reading_.time_slots.slots(record, offer.blocks);
    for (const int node : record.selection("NODE", reading_.nodes)) {
      if (is_energy) {
        add_energy(record, offer, reading_.nodes.names()[node]);
      } else {
        add_power(record, offer, reading_.nodes.names()[node]);
      }
    }
  }

  void store() {
    const TimeSlots& time_slots = reading_.time_slots;
    for (auto& [key, offers] : power_) {
      for (auto& [is_share, power] : offers.by_type) {
        hydro::SheddingTranche& tranche = power.tranche;
        tranche.limit = time_slots.series(std::move(power.limits), tranche.origin);
        tranche.price_per_mwh = time_slots.series(std::move(power.prices), tranche.origin);
        reading_.system.shedding.push_back(std::move(tranche));
      }
    }
  }

 private:
  struct PowerTranche {
    hydro::SheddingTranche tranche;
    std::vector<double> limits;
    std::vector<double> prices;
  };

  // One name may be a share in some weeks and MW in others, which takes two tranches.
  struct PowerOffers {
    std::vector<double> offering_lines;
    std::map<bool, PowerTranche> by_type;
  };

  std::string new_name(const Record& record, const Offer& offer, const std::string& node) {
    return new_tranche_name(taken_, node, offer.sector, offer.tranche, record.where().line);
  }

  void add_power(const Record& record, const Offer& offer, const std::string& node) {
    TimeSlots& time_slots = reading_.time_slots;
    PowerOffers& offers = power_[{name_key(node), name_key(offer.sector), name_key(offer.tranche)}];
    if (offers.by_type.empty()) offers.offering_lines = time_slots.filled(0, record);
    if (!time_slots.claim(offers.offering_lines, offer.slots, record)) return;
    const auto [entry, is_new] = offers.by_type.try_emplace(offer.is_share);
    PowerTranche& power = entry->second;
    if (is_new) {
      power = {{.name = new_name(record, offer, node),
                .node = node,
                .sector = offer.sector,
                .limit_is_share = offer.is_share,
                .origin = record.where()},
               time_slots.filled(0, record),
               time_slots.filled(offer.price_per_mwh, record)};
    }
    for (const int slot : offer.slots) {
      power.limits[slot] = offer.bound;
      power.prices[slot] = offer.price_per_mwh;
    }
  }

  void add_energy(const Record& record, const Offer& offer, const std::string& node) {
    TimeSlots& time_slots = reading_.time_slots;
    const std::vector<std::string>& all_blocks = time_slots.blocks().names();
    hydro::EnergyTranche tranche{.name = new_name(record, offer, node),
                                 .node = node,
                                 .sector = offer.sector,
                                 .limit_is_share = offer.is_share,
                                 .limit = hydro::Series::constant(offer.bound),
                                 .price_per_mwh = hydro::Series::constant(offer.price_per_mwh),
                                 .origin = record.where()};
    for (const int block : offer.blocks) tranche.blocks.push_back(all_blocks[block]);
    std::vector<double> applies = time_slots.filled(0, record);
    for (const int slot : offer.slots) {
      std::fill_n(applies.begin() + slot - slot % all_blocks.size(), all_blocks.size(), 1.0);
    }
    tranche.applies = time_slots.series(std::move(applies), tranche.origin);
    reading_.system.energy_limits.push_back(std::move(tranche));
  }

  FolderReading& reading_;
  NameIndex sectors_;
  NameIndex taken_;
  std::map<std::tuple<std::string, std::string, std::string>, PowerOffers> power_;
};

}  // namespace

// JADE tells the two layouts apart by their width, whatever the file's name.
void read_shedding(FolderReading& reading) {
  const std::vector<std::string> newer{"SECTOR",    "TRANCHE", "NODE", "YEAR",  "WEEK",
                                       "LOADBLOCK", "MODE",    "TYPE", "BOUND", "PRICE"};
  const std::vector<std::string> older{"NODE",       "ISLAND", "SECTOR", "SEGMENT",
                                       "PROPORTION", "BOUND",  "COST"};
  const auto table = reading.files.prefers("demand_response.csv", "lost_load.csv")
                         ? reading.files.positional_table("demand_response.csv", newer, older)
                         : reading.files.positional_table("lost_load.csv", older, newer);
  if (table && table->column("SEGMENT") >= 0) {
    read_lost_load(reading, table);
    return;
  }
  DemandResponse response(reading);
  for (const Record& record : records_by_key(table, newer)) {
    response.add(record);
  }
  response.store();
}

}  // namespace drsddp::io::jade
