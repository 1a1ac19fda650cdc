# A made-up lake and town.
version: 1
calendar: months
nodes:
  Town: {demand_mw: 100}
reservoirs:
  Lake: {initial_mm3: 60, max_mm3: 200}
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}
thermal_stations:
  Gas: {capacity_mw: 30, om_cost_per_mwh: 80}
shedding:
  - {price_per_mwh: 1000}
inflows_cumecs:
  Lake:
    years: {2001: 30, 2002: 90, 2003: 55, 2004: 40, 2005: 110, 2006: 70, 2007: 35, 2008: 80}
