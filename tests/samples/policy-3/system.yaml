version: 1
calendar: months
currency: EUR
nodes: {Town: {demand_mw: {months: {1-2: 260}, otherwise: 220}}}
reservoirs:
  Upper: {initial_mm3: 120, max_mm3: 400}
  Lower: {initial_mm3: 20, max_mm3: 60}
  Hills: {initial_gwh: 30, max_gwh: 90}
hydro_stations:
  Top: {from: Upper, to: Lower, capacity_mw: 90, mw_per_cumec: 1, travel_hours: 200, flow_before_cumecs: 30}
  Bottom: {from: Lower, to: SEA, capacity_mw: 60, mw_per_cumec: 0.6}
  Ridge: {from: Hills, to: SEA, capacity_mw: 80}
thermal_stations:
  Gas: {capacity_mw: 70, min_mw: 10, om_cost_per_mwh: 60}
  Oil: {capacity_mw: 50, om_cost_per_mwh: 170}
shedding: [{price_per_mwh: 3000}]
terminal_value: [{up_to_gwh: 80, value_per_mwh: 110}, {up_to_gwh: 200, value_per_mwh: 45}]
inflows_cumecs:
  Upper: {years: {2001: 20, 2002: 65, 2004: 35, 2005: 50, 2006: 28}}
inflows_mw:
  Hills: {years: {2001: 25, 2002: 55, 2004: 45, 2005: 35, 2006: 30}}
