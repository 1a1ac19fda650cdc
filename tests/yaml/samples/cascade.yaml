# A made-up cascade with a pond, a rising tailwater, a new dam, a group and committed output.
version: 1
nodes:
  Town: {demand_mw: 150}
reservoirs:
  Lake: {initial_mm3: 300, max_mm3: 600}
junctions:
  Weir: {pondage: daily, evaporation_mm: 20, area_km2: 4, evaporation_penalty_per_1000m3: 900}
hydro_stations:
  Dam:
    from: Lake
    to: Weir
    capacity_mw: {weeks: {1: 80}, otherwise: 160}
    mw_per_cumec: 1.2
    max_release_cumecs: 130
    head_planes:
      - {mw_per_cumec: 1.25}
      - {mw: 160, mw_per_cumec: 0, mw_per_spilled_cumec: -0.05}
  Run:
    from: Weir
    to: SEA
    capacity_mw: 30
    mw_per_cumec: 0.2
    max_release_cumecs: 150
    tailwater_rise: [{outflow_cumecs: 0, rise_m: -1}, {outflow_cumecs: 600, rise_m: 4}]
head_tolerance_mw: 0.1
withdrawals:
  Drains: {from: Weir, cumecs: -2}
fillings:
  - {place: Weir, dead_mm3: 9, first_week: 2025-1, last_week: 2025-3, below_min_penalty_per_1000m3: 80}
reservoir_groups:
  Hills:
    members: [{reservoir: Lake, from: Lake, to: Weir, up_to_mm3: 550}]
    min_share: 0.4
    below_min_penalty_per_mwh: 300
    charged_in_week: 2
thermal_stations:
  Gas: {capacity_mw: 100, om_cost_per_mwh: {weeks: {1-2: 80}, otherwise: 95}}
commitments:
  - {station: Gas, notice_weeks: 2, committed_mw: {start: 2025-1, values: [40, 25]}}
constraints:
  Works: {terms: [{quantity: generation_mw, of: Run}], at_most: 10, first_week: 2025-2, last_week: 2025-3}
shedding:
  - {price_per_mwh: 10000}
inflows_cumecs:
  Lake:
    years: {2001: 60, 2002: 130, 2003: 95}
