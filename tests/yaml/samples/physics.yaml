# A made-up system with the plant physics and limits that system.yaml leaves out.
version: 1
currency: BRL
blocks: [peak, offpeak]
hours_per_block: [48, 120]
nodes:
  North: {demand_mw: 200, demand_factor: {years: {2001: 1.1, 2002: 0.9}}}
  South: {demand_mw: 50, surplus_cost_per_mwh: 2}
lines:
  - {from: South, to: North, name: Old, capacity_mw: 100, cost_per_mwh: 1, last_week: 2030-1}
  - {from: South, to: North, name: New, capacity_mw: 200, first_week: 2025-2}
reservoirs:
  Upper:
    initial_mm3: 100
    max_mm3: 300
    min_mm3: {weeks: {1-10: 40}, otherwise: 20}
    below_min_penalty_per_mm3: 9000
    evaporation_mm: 20
    area_km2: 5
    area_km2_per_mm3: 0.02
    levels: [{storage_mm3: 0, level_m: 300}, {storage_mm3: 300, level_m: 330}]
  Lower: {initial_mm3: 10, max_mm3: 40}
  Region: {initial_gwh: 20, max_gwh: 60, min_gwh: 5, below_min_penalty_per_gwh: 70000}
arcs:
  - {from: Upper, to: Lower, min_cumecs: {weeks: {1-4: 3}, otherwise: 1}, travel_hours: 20}
hydro_stations:
  High:
    from: Upper
    to: Lower
    node: South
    capacity_mw: 100
    mw_per_cumec: 1
    max_release_cumecs: 90
    tailwater_m: 200
    head_loss_m: 1
    head_loss_share: 0.01
    travel_hours: 200
    flow_before_cumecs: 30
  Low:
    from: Lower
    to: SEA
    node: South
    capacity_mw: 50
    mw_per_cumec: {weeks: {1-26: 0.5}, otherwise: 0.45}
    max_release_cumecs: 100
    head_planes: [{mw_per_cumec: 0.5}, {mw: 1, mw_per_cumec: 0.4, mw_per_mm3: 0.2}]
    min_outflow_cumecs: 10
    min_release_cumecs: [8, 4]
    min_mw: 2
    spill_cost_per_1000m3: 0.01
  Pool: {from: Region, to: SEA, node: North, capacity_mw: 80, spill_cost_per_mwh: 0.1}
pumps:
  Lift: {from: Lower, to: Upper, node: South, max_cumecs: 20, mw_per_cumec: 1.4}
withdrawals:
  Farms: {from: Lower, cumecs: 2}
fuels:
  Gas: {price_per_gj: 8, co2_tonnes_per_gj: 0.05}
thermal_stations:
  Steam: {node: North, capacity_mw: 150, min_mw: 20, fuel: Gas, heat_rate_gj_per_mwh: 8}
fixed_stations:
  Wind: {node: North, output_mw: 30, output_factor: {years: {2001: 0.5, 2002: 1.5}}}
shedding:
  - {node: North, price_per_mwh: 10000}
  - {node: South, price_per_mwh: 10000}
constraints:
  Corridor:
    terms: [{quantity: line_mw, of: South to North}, {quantity: generation_mw, of: Low, times: 0.5}]
    at_most: [220, 250]
  Carbon: {terms: [{quantity: co2_tonnes}], at_most: 6000, penalty_per_unit: 90}
inflows_cumecs:
  Upper: {years: {2001: 40, 2002: 70}}
inflows_mw:
  Region: {years: {2001: 30, 2002: 60}}
