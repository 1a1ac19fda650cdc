#pragma once

#include <map>
#include <vector>

#include "newave/deck.hpp"
#include "newave/penalties.hpp"
#include "newave/plants.hpp"
#include "yaml/config.hpp"

namespace drsddp::io::newave {

// Each adds to the deck's system, and needs those before it.

/// sistema.dat, patamar.dat, c_adic.dat, loss.dat, agrint.dat and penalid.dat.
Penalties read_power(Deck& deck);
/// conft.dat, term.dat, expt.dat, manutt.dat, clast.dat and adterm.dat.
void read_thermal(Deck& deck);
/// vazoes.dat. It also gives each plant its greatest flow.
void read_inflows(Deck& deck, Plants& plants);
/// hidr.dat's curves of tailwater give way to those that indices.csv names.
void read_tailwater_curves(Deck& deck, Plants& plants);
/// The plants as reservoirs, junctions and stations, with dsvagua.dat.
void add_rivers(Deck& deck, const Plants& plants, const Penalties& penalties);
/// ghmin.dat and re.dat.
void read_output_limits(Deck& deck, const Plants& plants, const Penalties& penalties);
/// The REEs and submarkets as groups, with curva.dat.
void add_groups(Deck& deck, const Plants& plants);

/// vazpast.dat, by catchment.
std::map<Date, std::vector<double>> read_latest_inflows(Deck& deck, const Plants& plants);
/// dger.dat, cvar.dat and shist.dat.
study::Settings read_settings(Deck& deck, const Plants& plants);
/// Comes last, and names each setting and file that nothing has read.
void name_the_unused(Deck& deck);

/// Empty if its tailwater hardly moves, or its curve is unsound.
std::vector<hydro::RisePoint> tailwater_rise(const Deck& deck, const Plants& plants,
                                             const Plant& plant, double full_cumecs);

}  // namespace drsddp::io::newave
