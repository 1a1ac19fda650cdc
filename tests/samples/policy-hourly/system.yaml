version: 1
blocks_from_hours: {kind: typical_days, count: 2, blocks_per_day: 4}
nodes:
  City:  {demand_mw: {csv: hours.csv, column: demand, times: 0.8}, reserve_area: Island}
  Port:  {demand_mw: {csv: hours.csv, column: demand, times: 0.2}, reserve_area: Island}
  Hills: {demand_mw: 0, reserve_area: Island}
lines:
  - {from: Hills, to: City, capacity_mw: 230, reactance_pu: 0.05}
  - {from: Hills, to: Port, capacity_mw: 300, reactance_pu: 0.06}
  - {from: Port,  to: City, capacity_mw: 400, reactance_pu: 0.03}
reservoirs:
  Lake: {initial_mm3: 60, max_mm3: 120}
hydro_stations:
  Dam: {from: Lake, to: SEA, node: Hills, capacity_mw: 250, mw_per_cumec: 2, max_reserve_mw: 60}
thermal_stations:
  Steam:  {node: Port, capacity_mw: 200, om_cost_per_mwh: 60, ramp_mw_per_hour: 30}
  Peaker: {node: City, capacity_mw: 220, om_cost_per_mwh: 180, max_reserve_mw: 50}
renewable_stations:
  Wind: {node: Hills, kind: wind,  available_mw: hours.csv}
  Sun:  {node: City,  kind: solar, available_mw: hours.csv}
batteries:
  Battery: {node: City, power_mw: 60, energy_mwh: 240, round_trip_efficiency: 0.88}
reserves:
  Island: {share_of_demand: 0.08, penalty_per_mwh: 1000}
shedding:
  - {node: City, price_per_mwh: 5000}
  - {node: Port, price_per_mwh: 5000}
terminal_value:
  - {up_to_gwh: 25, value_per_mwh: 150}
  - {up_to_gwh: 70, value_per_mwh: 50}
inflows_cumecs:
  Lake:
    years: {2001: 55, 2002: 30, 2003: 80, 2004: 45, 2005: 20, 2006: 65, 2007: 35, 2008: 70, 2009: 15}
