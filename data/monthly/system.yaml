# Two regions that plan by month, with their lakes measured in energy. All of it is made up.
version: 1
calendar: months            # A month is 730 hours, unless hours_per_block says otherwise.
currency: R$

nodes:
  Inland: {demand_mw: {months: {6-8: 2700}, otherwise: 2900}}
  Shore:  {demand_mw: [1500, 1550, 1500, 1400, 1350, 1300, 1300, 1350, 1400, 1450, 1450, 1500]}

lines:
  - {from: Inland, to: Shore, capacity_mw: 700}

reservoirs:
  Highlands: {initial_gwh: 4500, max_gwh: 9000}
  Coast:     {initial_gwh: 800,  max_gwh: 1500}

hydro_stations:
  Gorge:   {from: Highlands, to: SEA, node: Inland, capacity_mw: 3600}
  Estuary: {from: Coast,     to: SEA, node: Shore,  capacity_mw: 1200}

thermal_stations:
  Nuclear: {node: Inland, capacity_mw: 400, min_mw: 350, om_cost_per_mwh: 30}
  Gas:     {node: Inland, capacity_mw: 700, om_cost_per_mwh: 250}
  Coal:    {node: Shore,  capacity_mw: 400, min_mw: 100, om_cost_per_mwh: 150}
  Oil:     {node: Shore,  capacity_mw: 400, om_cost_per_mwh: 700}

shedding:
  - {node: Inland, price_per_mwh: 5000}
  - {node: Shore,  price_per_mwh: 5000}

terminal_value:
  - {up_to_gwh: 3000, value_per_mwh: 500}
  - {up_to_gwh: 7000, value_per_mwh: 200}

inflows_mw: inflows.csv     # 1991 to 2020, without 2003.
