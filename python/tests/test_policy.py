"""A policy's answers, against derivations and against its own simulation."""

import math
from typing import Any

import pytest
from pytest import approx

import drsddp
from cases import short_nz, two_reservoirs, with_little_spill


def test_values_and_decisions_of_the_case_worked_by_hand() -> None:
    policy = drsddp.Study(two_reservoirs(), radius=0.2).train()
    # 12.096 Mm3 makes 30 MW. A dry week adds 30, which leaves 50 MW of gas and 40 of diesel.
    storage = {"Upper": 12.096, "Lower": 0}
    dry = 0.5 + 0.2 / math.sqrt(2)
    assert policy.cost_to_go(storage, step=2) == approx(dry * 168 * (80 * 50 + 140 * 40))
    values = policy.water_values(storage, step=2)
    assert list(values["water_value_per_mm3"]) == approx(
        [dry * 140 * mw_per_cumec / 0.0036 for mw_per_cumec in (1.5, 0.5)])
    decided = policy.decide(storage, {"Upper": 10}, step=2)
    assert list(decided.thermal_stations["generation_mw"]) == approx([50, 55])
    assert list(decided.totals["operating_cost"]) == approx([168 * (80 * 50 + 140 * 55)])
    with pytest.raises(drsddp.InputError, match="inflow: 'Upper' is missing"):
        policy.decide()
    assert policy.decide(inflow={"Upper": -500}).reservoirs["end_mm3"][0] == approx(0)
    with pytest.raises(drsddp.SolveError, match="infeasible"):
        drsddp.Study(with_little_spill(), output="weir").train().decide(inflow={"Upper": 5000})
    with pytest.raises(TypeError, match="storage must be a mapping"):
        policy.cost_to_go([1, 2])  # type: ignore[arg-type]


@pytest.mark.filterwarnings("ignore::drsddp.InputWarning")
@pytest.mark.parametrize("settings, steps", [
    ({}, [1, 3, 6]),
    ({"horizon.start_year": 2008, "inflows.model": "memory", "simulation.samples": 1,
      "simulation.years": None}, [1]),
    ({"horizon.weeks": 52, "horizon.steady_state": True, "horizon.annual_discount": 0.9,
      "horizon.terminal_value": False, "inflows.years": "1980-1982"}, [1, 30, 52])])
def test_decisions_are_those_of_a_simulation(settings: dict[str, Any], steps: list[int]) -> None:
    study = short_nz("out", 3, **{"simulation.years": 2001, **settings})
    policy = study.train()
    assert policy.cost_to_go() == approx(policy.lower_bound, rel=1e-6)
    simulation = study.simulate()
    for step in steps:
        lakes, inflows = (table[table["step"] == step]
                          for table in (simulation.reservoirs, simulation.inflows))
        decided = policy.decide(lakes.set_index("reservoir")["start_mm3"],
                                inflows.set_index("catchment")["inflow_cumecs"], step=step)
        for column in ("step", "week", "end_mm3"):
            assert list(decided.reservoirs[column]) == approx(list(lakes[column]), abs=1e-3)


def test_a_monthly_system_of_energy() -> None:
    # Two months of 730 hours need 146 GWh, and 36.5 GWh flow in. Gas makes up the rest.
    study = drsddp.Study({
        "system": {
            "calendar": "months", "currency": "R$", "nodes": {"Town": {"demand_mw": 100}},
            "reservoirs": {"Lake": {"initial_gwh": 50, "max_gwh": 200}},
            "hydro_stations": {"Dam": {"from": "Lake", "to": "SEA", "capacity_mw": 100}},
            "thermal_stations": {"Gas": {"capacity_mw": 100, "om_cost_per_mwh": 80}},
            "shedding": [{"price_per_mwh": 1000}],
            "inflows_mw": {"Lake": {"years": {"2001-2002": 25}}}},
        "horizon": {"start_year": 2025, "months": 2}, "inflows": {"years": "2001-2002"}})
    policy = study.train()
    assert policy.cost_to_go({"Lake": 20}) == approx(80_000 * (146 - 36.5 - 20))
    values = policy.water_values({"Lake": 20}, step=2)
    assert values.loc[0, ["month", "storage_gwh", "water_value_per_mwh"]].tolist() == approx(
        [2, 20, 80])
    assert "month" in drsddp.plot.storage(study.simulate(), "Lake").get_xlabel()
    assert "R$/MWh" in drsddp.plot.water_values(study.water_values()).get_ylabel()
