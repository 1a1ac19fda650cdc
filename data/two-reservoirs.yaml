# Two lakes on one river: a made-up system, small enough to check by hand.
#
#   inflow -> Upper --(Top station)--> Lower --(Bottom station)--> SEA
#
# There are no load blocks, so a week is one block of 168 hours, and one cumec (m3/s) for a week
# is 0.6048 Mm3 (million m3). Each cumec makes 1.5 MW on its way from Upper to the sea.
version: 1

nodes:                      # With one node, stations need not name it.
  Town: {demand_mw: 150}

reservoirs:
  Upper: {initial_mm3: 36.288, max_mm3: 120}    # 60 cumecs for a week, or 90 MW.
  Lower: {initial_mm3: 12.096, max_mm3: 60}     # 20 cumecs for a week, or 10 MW.

hydro_stations:
  Top:    {from: Upper, to: Lower, capacity_mw: 150, mw_per_cumec: 1}
  Bottom: {from: Lower, to: SEA,   capacity_mw: 100, mw_per_cumec: 0.5}

thermal_stations:           # With no fuel named, om_cost_per_mwh is the whole running cost.
  Gas:    {capacity_mw: 50,  om_cost_per_mwh: 80}
  Diesel: {capacity_mw: 100, om_cost_per_mwh: 140}

shedding:                   # Any demand may go unserved, at this price.
  - {price_per_mwh: 10000}

inflows_cumecs:             # Every year starts with 20 cumecs in week 1.
  Upper:
    years:
      2001: 20                                  # Dry.
      2002: {weeks: {1: 20}, otherwise: 120}    # Wet.
      2003: {weeks: {1: 20}, otherwise: 10}     # Drier still.
      2004: {weeks: {1: 20}, otherwise: 100}    # Wet.
