"""From DataFrames to a chosen radius and a plot. The system and its inflows are synthetic.

usage: python3 choose_radius.py    (writes results/ and choose_radius.png here)
"""

import numpy as np
import pandas as pd
from matplotlib import pyplot

import drsddp

# Thirty years of inflows: low in mid-year, with dry and wet spells that last for months.
record = pd.MultiIndex.from_product([range(1990, 2020), range(1, 53)], names=["year", "week"])
season = np.cos(2 * np.pi * record.get_level_values("week").to_numpy() / 52)
spells = pd.Series(np.random.RandomState(1).normal(size=len(record))).ewm(halflife=6).mean()
inflows = pd.DataFrame({"Lake": (100 + 30 * season) * np.exp(1.2 * spells.to_numpy())}, record)

weeks = np.arange(1, 53)
demand = pd.DataFrame({"week": weeks, "Town": 190 - 20 * np.cos(2 * np.pi * weeks / 52)})

system = {
    "nodes": {"Town": {"demand_mw": demand}},
    "reservoirs": {"Lake": {"initial_mm3": 350, "max_mm3": 700}},
    "hydro_stations": {
        "Dam": {"from": "Lake", "to": "SEA", "capacity_mw": 220, "mw_per_cumec": 1.4}},
    "thermal_stations": {
        "Gas": {"capacity_mw": 60, "om_cost_per_mwh": 70},
        "Diesel": {"capacity_mw": 40, "om_cost_per_mwh": 250}},
    "shedding": [{"price_per_mwh": 3000}],
    "terminal_value": [{"up_to_gwh": 280, "value_per_mwh": 60}],
    "inflows_cumecs": inflows,
}
config = {
    "system": system,
    "horizon": {"start_year": 2025},
    "inflows": {"years": range(1990, 2020)},
    "training": {"iterations": 30},
}

# Each radius is scored on years that its policy never saw.
tuning = drsddp.Study(config).tune(["1/m", "2/m", "4/m", "8/m"], folds=3)
print(tuning.radii[["radius_label", "score", "difference"]].round().to_string(index=False))
print(tuning.verdict)

study = drsddp.Study(config, radius=tuning.radius)
policy = study.train(force=True)
print(f"Chosen radius {tuning.radius}, lower bound ${policy.lower_bound:,.0f}")
print(policy.decide(storage={"Lake": 200}, inflow={"Lake": 60}, step=20).thermal_stations)

figure, axes = pyplot.subplots(2, 2, figsize=(11, 8), layout="constrained")
drsddp.plot.cost_by_radius(tuning, ax=axes[0, 0])
drsddp.plot.convergence(study.bound(), ax=axes[0, 1])
drsddp.plot.storage(study.simulate(policy), ax=axes[1, 0])
drsddp.plot.water_values(study.water_values(policy), ax=axes[1, 1])
figure.savefig("choose_radius.png")
