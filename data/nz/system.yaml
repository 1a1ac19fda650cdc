# A New Zealand-style power system of real size, for trying drsddp and not for planning.
# The plant follows rounded public facts, simplified; prices and limits are illustrative.
# Demand and inflows are SYNTHETIC: `drsddp-synthesize nz --output .` writes both CSV files.
version: 1

blocks: [peak, shoulder, offpeak]
hours_per_block: [40, 72, 56]

nodes:
  North: {demand_mw: demand.csv}
  Wellington: {demand_mw: demand.csv}
  South: {demand_mw: demand.csv}

lines:
  - from: North
    to: Wellington
    capacity_mw: 1200
    losses: [{up_to_mw: 500, fraction: 0.02}, {up_to_mw: 1200, fraction: 0.06}]
  # The link across Cook Strait carries more northward than southward.
  - from: South
    to: Wellington
    capacity_mw: 1200
    losses: [{up_to_mw: 500, fraction: 0.03}, {up_to_mw: 1200, fraction: 0.08}]
  - from: Wellington
    to: South
    capacity_mw: 750
    losses: [{up_to_mw: 500, fraction: 0.03}, {up_to_mw: 750, fraction: 0.07}]

inflows_cumecs: inflows.csv

reservoirs:
  Taupo: {initial_mm3: 600, max_mm3: 860}
  Waikaremoana: {initial_mm3: 110, max_mm3: 160}
  Tekapo: {initial_mm3: 550, max_mm3: 800}
  Pukaki:
    initial_mm3: 1600
    max_mm3: 2400
    contingent: [{level_mm3: -450, penalty_per_mm3_week: 40000}]
  Ohau: {initial_mm3: 30, max_mm3: 55}
  Hawea: {initial_mm3: 800, max_mm3: 1150}
  Manapouri: {initial_mm3: 600, max_mm3: 1000}  # With Te Anau.

# Specific power is about 0.0088 MW per cumec for each metre of head.
hydro_stations:
  # Tongariro and the Waikato
  Rangipo: {from: Moawhango, to: Rotoaira, node: North, capacity_mw: 120, mw_per_cumec: 2.0}
  Tokaanu: {from: Rotoaira, to: Taupo, node: North, capacity_mw: 240, mw_per_cumec: 1.8}
  Aratiatia: {from: Taupo, to: Ohakuri, node: North, capacity_mw: 80, mw_per_cumec: 0.3}
  Ohakuri: {from: Ohakuri, to: Atiamuri, node: North, capacity_mw: 110, mw_per_cumec: 0.31}
  Atiamuri: {from: Atiamuri, to: Whakamaru, node: North, capacity_mw: 85, mw_per_cumec: 0.22}
  Whakamaru: {from: Whakamaru, to: Maraetai, node: North, capacity_mw: 125, mw_per_cumec: 0.33}
  Maraetai: {from: Maraetai, to: Waipapa, node: North, capacity_mw: 360, mw_per_cumec: 0.54}
  Waipapa: {from: Waipapa, to: Arapuni, node: North, capacity_mw: 50, mw_per_cumec: 0.14}
  Arapuni: {from: Arapuni, to: Karapiro, node: North, capacity_mw: 195, mw_per_cumec: 0.47}
  Karapiro: {from: Karapiro, to: Lower_Waikato, node: North, capacity_mw: 95, mw_per_cumec: 0.26}
  # The rest of the North Island
  Waikaremoana: {from: Waikaremoana, to: SEA, node: North, capacity_mw: 140, mw_per_cumec: 3.5}
  Matahina: {from: Matahina, to: SEA, node: North, capacity_mw: 80, mw_per_cumec: 0.55}
  # The Waitaki. A station on a canal has no spillway: floods take the old river beds, in `arcs`.
  Tekapo_A: {from: Tekapo, to: Tekapo_canal, node: South, capacity_mw: 30, mw_per_cumec: 0.25}
  Tekapo_B:
    {from: Tekapo_canal, to: Pukaki, node: South, capacity_mw: 160, mw_per_cumec: 1.3, spillway_max_cumecs: 0}
  Ohau_A:
    {from: Ohau_canal, to: Ruataniwha, node: South, capacity_mw: 265, mw_per_cumec: 0.51, spillway_max_cumecs: 0}
  Ohau_B: {from: Ruataniwha, to: Ohau_C_canal, node: South, capacity_mw: 210, mw_per_cumec: 0.42}
  Ohau_C: {from: Ohau_C_canal, to: Benmore, node: South, capacity_mw: 210, mw_per_cumec: 0.42}
  Benmore: {from: Benmore, to: Aviemore, node: South, capacity_mw: 540, mw_per_cumec: 0.81}
  Aviemore: {from: Aviemore, to: Waitaki, node: South, capacity_mw: 220, mw_per_cumec: 0.33}
  Waitaki: {from: Waitaki, to: Lower_Waitaki, node: South, capacity_mw: 105, mw_per_cumec: 0.18}
  # The Clutha
  Clyde: {from: Dunstan, to: Roxburgh, node: South, capacity_mw: 460, mw_per_cumec: 0.53}
  Roxburgh: {from: Roxburgh, to: Lower_Clutha, node: South, capacity_mw: 320, mw_per_cumec: 0.4}
  # The rest of the South Island
  Manapouri: {from: Manapouri, to: SEA, node: South, capacity_mw: 800, mw_per_cumec: 1.5}
  Coleridge: {from: Coleridge, to: SEA, node: South, capacity_mw: 40, mw_per_cumec: 1.2}
  Cobb: {from: Cobb, to: SEA, node: South, capacity_mw: 32, mw_per_cumec: 4.5}

arcs:
  - {from: Lower_Waikato, to: SEA, min_cumecs: 140}
  - {from: Tekapo, to: Benmore}
  - {from: Pukaki, to: Ohau_canal, max_cumecs: 450}
  - {from: Pukaki, to: Benmore}
  - {from: Ohau, to: Ohau_canal, max_cumecs: 170}
  - {from: Ohau, to: Ruataniwha, min_cumecs: 10}
  - {from: Lower_Waitaki, to: SEA, min_cumecs: 150}
  - {from: Hawea, to: Dunstan, min_cumecs: 10, max_cumecs: 200}
  - {from: Lower_Clutha, to: SEA, min_cumecs: 250}

fuels:
  gas: {price_per_gj: 9, co2_tonnes_per_gj: 0.053}
  coal: {price_per_gj: 6, co2_tonnes_per_gj: 0.092}
  diesel: {price_per_gj: 35, co2_tonnes_per_gj: 0.069}
carbon_price_per_tonne: 40

thermal_stations:
  Huntly_5: {node: North, fuel: gas, capacity_mw: 385, heat_rate_gj_per_mwh: 7.2, om_cost_per_mwh: 5}
  Taranaki: {node: North, fuel: gas, capacity_mw: 375, heat_rate_gj_per_mwh: 7.6, om_cost_per_mwh: 5}
  Huntly_1: {node: North, fuel: coal, capacity_mw: 250, heat_rate_gj_per_mwh: 10.8, om_cost_per_mwh: 10}
  Huntly_2: {node: North, fuel: coal, capacity_mw: 250, heat_rate_gj_per_mwh: 10.9, om_cost_per_mwh: 10}
  Huntly_4: {node: North, fuel: coal, capacity_mw: 250, heat_rate_gj_per_mwh: 11, om_cost_per_mwh: 10}
  Huntly_6: {node: North, fuel: gas, capacity_mw: 50, heat_rate_gj_per_mwh: 10.5, om_cost_per_mwh: 10}
  Stratford_1: {node: North, fuel: gas, capacity_mw: 105, heat_rate_gj_per_mwh: 9, om_cost_per_mwh: 9}
  Stratford_2: {node: North, fuel: gas, capacity_mw: 105, heat_rate_gj_per_mwh: 9.1, om_cost_per_mwh: 9}
  McKee: {node: North, fuel: gas, capacity_mw: 100, heat_rate_gj_per_mwh: 10.6, om_cost_per_mwh: 9}
  Junction_Road: {node: North, fuel: gas, capacity_mw: 100, heat_rate_gj_per_mwh: 10.2, om_cost_per_mwh: 9}
  Whirinaki: {node: North, fuel: diesel, capacity_mw: 155, heat_rate_gj_per_mwh: 11, om_cost_per_mwh: 12}
  Bream_Bay: {node: North, fuel: diesel, capacity_mw: 10, heat_rate_gj_per_mwh: 10, om_cost_per_mwh: 15}

# Plant that runs whatever the price, at its mean output.
fixed_stations:
  Geothermal: {node: North, output_mw: 850}
  Cogeneration: {node: North, output_mw: 110}
  Wind_North: {node: North, output_mw: 160}
  Small_hydro_North: {node: North, output_mw: 80}
  Wind_Wellington: {node: Wellington, output_mw: 80}
  Small_plant_South: {node: South, output_mw: 130}

shedding:
  - {name: voluntary, node: North, max_share: 0.04, price_per_mwh: 800}
  - {name: rationing, node: North, max_share: 0.1, price_per_mwh: 3000}
  - {name: blackout, node: North, max_share: 0.86, price_per_mwh: 10000}
  - {name: voluntary, node: Wellington, max_share: 0.04, price_per_mwh: 800}
  - {name: rationing, node: Wellington, max_share: 0.1, price_per_mwh: 3000}
  - {name: blackout, node: Wellington, max_share: 0.86, price_per_mwh: 10000}
  - {name: voluntary, node: South, max_share: 0.04, price_per_mwh: 800}
  - {name: rationing, node: South, max_share: 0.1, price_per_mwh: 3000}
  - {name: blackout, node: South, max_share: 0.86, price_per_mwh: 10000}

terminal_value:
  - {up_to_gwh: 1000, value_per_mwh: 250}
  - {up_to_gwh: 1800, value_per_mwh: 140}
  - {up_to_gwh: 2500, value_per_mwh: 100}
  - {up_to_gwh: 3200, value_per_mwh: 70}
  - {up_to_gwh: 3900, value_per_mwh: 25}
