# A made-up system that uses every kind of thing and every form of series.
version: 1
blocks: [peak, offpeak]
hours_per_block: {offpeak: 120, peak: 48}
nodes:
  North: {demand_mw: demand.csv}
  South: {demand_mw: [80, 60]}
  Hub:
lines:
  - from: south
    to: NORTH
    capacity_mw: 300
    losses: [{up_to_mw: 100, fraction: 0.01}, {up_to_mw: 300, fraction: 0.04}]
    outage_mw: {weeks: {10-12: 50}, otherwise: 0}
  - {from: North, to: Hub, capacity_mw: 100, resistance: 0.002}
reservoirs:
  Pūkaki:
    initial_mm3: 100
    max_mm3: {weeks: {"1-10, 45-52": 300, 11-44: 320}}
    contingent: [{level_mm3: -20, penalty_per_mm3_week: 1000}]
arcs:
  - from: canal
    to: sea
    min_cumecs: 2
    max_cumecs: 500
    below_min_penalty_per_1000m3: 30
    above_max_penalty_per_1000m3: 3
hydro_stations:
  Dam:
    from: PŪKAKI
    to: Canal
    node: South
    capacity_mw: 200
    mw_per_cumec: 1.25
    spillway_max_cumecs: 400
    overspill_penalty_per_1000m3: 4
    om_cost_per_mwh: 1.5
    outage_mw: {start: 2025-1, values: [0, [10, 20], 0]}
fuels:
  Gas: {price_per_gj: {years: {2026: 9, 2025: 8}}, co2_tonnes_per_gj: 0.053}
carbon_price_per_tonne: 60
thermal_stations:
  Turbine: &turbine
    node: North
    capacity_mw: 150
    fuel: gas
    heat_rate_gj_per_mwh: 7.5
    om_cost_per_mwh: 5
    first_week: 2025-2
    last_week: 2030 week 52
  Twin: {<<: *turbine, capacity_mw: 120, outage_mw: 5}
fixed_stations:
  Wind: {node: North, output_mw: {csv: demand.csv, column: breeze}, outage_mw: 1}
shedding:
  - {name: Smelter, node: South, sector: Industry, max_mw: 30, price_per_mwh: [900, 700]}
  - {node: North, max_share: 0.5, price_per_mwh: 10000}
energy_limits:
  - {name: Contract, node: South, sector: industry, max_gwh: 1, blocks: [PEAK], price_per_mwh: 10,
     applies: {weeks: {1-26: 1, 27-52: 0}}}
decision_rules:
  - {station: dam, reservoir: pūkaki, flow: combined, sense: at_most, intercept_mwh: 20000,
     slope_mwh_per_mm3: 10, weeks: [1-2, 40]}
terminal_value:
  - {up_to_gwh: 50, value_per_mwh: 90}
  - {up_to_gwh: 100, value_per_mwh: 20}
inflows_cumecs:
  pūkaki:
    years:
      2001: 40
      2002: {weeks: {1-26: 90}, otherwise: 70}
      2003: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
             25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46,
             47, 48, 49, 50, 51, 52]
penalties: {below_min_flow_per_mwh: 400, above_max_flow_per_mwh: 40}
