version: 1
calendar: months
hours_per_block: {months: {2: 672}, otherwise: 744}
nodes: {Town: {demand_mw: 160}}
reservoirs:
  Upper: {initial_mm3: 120, max_mm3: 400, area_km2: 20, evaporation_mm: 90}
  Lower: {initial_mm3: 40, max_mm3: 60}
hydro_stations:
  Top: {from: Upper, to: Lower, capacity_mw: 90, mw_per_cumec: 1, travel_hours: 700, flow_before_cumecs: 30}
  Bottom: {from: Lower, to: SEA, capacity_mw: 60, mw_per_cumec: 0.6, min_release_cumecs: 30, outage_mw: {months: {2: 48}, otherwise: 0}}
thermal_stations:
  Gas: {capacity_mw: 70, om_cost_per_mwh: 60}
  Oil: {capacity_mw: 50, om_cost_per_mwh: 170}
shedding: [{price_per_mwh: 3000}]
inflows_cumecs: inflows.csv
