# A made-up system with a stockpile, a contract and a budget.
version: 1
nodes:
  Town: {demand_mw: 150}
reservoirs:
  Lake: {initial_mm3: 100, max_mm3: 300}
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}
fuels:
  Coal:
    price_per_gj: 4
    co2_tonnes_per_gj: 0.09
    stock:
      initial_gj: 100000
      max_gj: 400000
      max_delivery_gj: {weeks: {1-2: 30000}, otherwise: 60000}
      end_value_per_gj: 3
      offers:
        - {max_delivery_gj: 20000}
        - {max_delivery_gj: {start: 2025-1, values: [0, 50000, 45000]}, premium_per_gj: 2}
  Gas: {price_per_gj: 14, co2_tonnes_per_gj: 0.05}
contracts:
  Field:
    fuel: Gas
    price_per_gj: 7
    min_gj: 60000
    max_gj: 90000
    taken_gj: 20000
    renews: yearly
    first_week: 2024-3
thermal_stations:
  Steam: {capacity_mw: 80, fuel: Coal, heat_rate_gj_per_mwh: 10}
  Turbine: {capacity_mw: 80, fuel: Gas, heat_rate_gj_per_mwh: 8}
shedding:
  - {price_per_mwh: 2000}
constraints:
  Carbon: {terms: [{quantity: co2_tonnes}], over: horizon, at_most: 20000, so_far: 1000}
inflows_cumecs:
  Lake: {years: {2001: 10, 2002: 70}}
