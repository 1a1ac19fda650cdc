# A made-up system.
version: 1
blocks: [peak, night]
hours_per_block: [60, 108]
nodes:
  North: {demand_mw: demand.csv}
  South: {demand_mw: demand.csv}
lines:
  - from: South
    to: North
    capacity_mw: 250
    losses: [{up_to_mw: 120, fraction: 0.01}, {up_to_mw: 250, fraction: 0.04}]
    outage_mw: {weeks: {52: 100}, otherwise: 0}
reservoirs:
  Pūkaki:
    initial_mm3: 150
    max_mm3: 500
    contingent: [{level_mm3: -20, penalty_per_mm3_week: 30000}]
  Taupō: {initial_mm3: 90, max_mm3: 300}
hydro_stations:
  Canal: {from: Pūkaki, to: Forks, node: South, capacity_mw: 200, mw_per_cumec: 1.1}
  Dam: {from: Forks, to: SEA, node: South, capacity_mw: 220, mw_per_cumec: 0.9, om_cost_per_mwh: 1}
  Falls: {from: Taupō, to: SEA, node: North, capacity_mw: 260, mw_per_cumec: 1.6, spillway_max_cumecs: 40}
arcs:
  - {from: Pūkaki, to: Forks, min_cumecs: 5, max_cumecs: 200}
decision_rules:
  - {station: Falls, reservoir: Taupō, sense: at_most, intercept_mwh: 15000, slope_mwh_per_mm3: 120, weeks: [1-2]}
fuels:
  gas: {price_per_gj: 8, co2_tonnes_per_gj: 0.053}
carbon_price_per_tonne: {years: {2025: 50, 2026: 60}}
thermal_stations:
  Gas: {node: North, capacity_mw: 120, fuel: gas, heat_rate_gj_per_mwh: 7.5, om_cost_per_mwh: 4}
  Diesel: {node: South, capacity_mw: 90, om_cost_per_mwh: 300, first_week: 2025-52}
fixed_stations:
  Wind: {node: North, output_mw: [35, 30]}
shedding:
  - {node: North, sector: industry, max_mw: 40, price_per_mwh: 250}
  - {node: North, price_per_mwh: 5000}
  - {node: South, price_per_mwh: 4000}
energy_limits:
  - {node: North, sector: industry, blocks: [peak], max_gwh: 1.5, price_per_mwh: 10}
terminal_value:
  - {up_to_gwh: 40, value_per_mwh: 180}
  - {up_to_gwh: 200, value_per_mwh: 60}
inflows_cumecs:
  Pūkaki:
    years: {2001: 30, 2002: 140, 2003: {weeks: {1-26: 60}, otherwise: 95}, 2004: 25, 2005: 110, 2006: 70}
  Taupō:
    years: {2001: 80, 2002: 45, 2003: 100, 2004: 35, 2005: 90, 2006: 60}
  Forks: 6
