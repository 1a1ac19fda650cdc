# A made-up system with every key of hours and the grid.
version: 1
blocks: [night, day]
hours_per_block: [56, 112]
chronological: true
blocks_per_day: 2
base_mva: 50
nodes:
  Town: {demand_mw: [60, 100], reserve_area: All}
  Hill: {demand_mw: 0}
lines:
  - {from: Hill, to: Town, capacity_mw: 80, reactance_pu: 0.1, tap: 1.05, phase_shift_deg: 2, min_angle_deg: -20, max_angle_deg: 30}
thermal_stations:
  Gas: {node: Town, capacity_mw: 150, om_cost_per_mwh: 70, fixed_cost_per_hour: 9, ramp_mw_per_hour: 20, max_reserve_mw: 30, stable_min_mw: 40}
renewable_stations:
  Wind: {node: Hill, kind: wind, available_mw: [70, 40], om_cost_per_mwh: 2}
batteries:
  Cell: {node: Town, power_mw: 10, energy_mwh: 40, round_trip_efficiency: 0.9, initial_mwh: 5, max_cycles_per_day: 2}
reserves:
  All: {mw: 5, share_of_demand: 0.05, penalty_per_mwh: 900}
reservoirs:
  Pond: {initial_mm3: 1, max_mm3: 2, max_cycles_per_day: 1}
hydro_stations:
  Dam: {from: Pond, to: SEA, node: Town, capacity_mw: 20, mw_per_cumec: 1, ramp_mw_per_hour: 5, max_reserve_mw: 8}
inflows_cumecs: {Pond: 10}
