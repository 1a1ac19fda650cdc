# Made up.
version: 1
blocks: [peak, night]
hours_per_block: {peak: 60, night: 108}
nodes: {Town: {demand_mw: {peak: 150, night: 120}}}
reservoirs:
  Upper: {initial_mm3: 100, max_mm3: 300}
  Lower: {initial_mm3: 20, max_mm3: 60}
hydro_stations:
  Top: {from: Upper, to: Lower, capacity_mw: 120, mw_per_cumec: 1}
  Bottom: {from: Lower, to: SEA, capacity_mw: 80, mw_per_cumec: 0.5}
thermal_stations:
  Gas: {capacity_mw: 50, om_cost_per_mwh: 80}
  Diesel: {capacity_mw: 100, om_cost_per_mwh: 140}
inflows_cumecs:
  Upper: {years: {2001: 20, 2002: 30, 2003: 40, 2004: 50, 2005: 60, 2006: 75, 2007: 90}}
