"""A missing value is a blank, an index is never thrown away, and names stay text."""

import io
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import drsddp
from cases import start_python, two_reservoirs

GAS_PER_MW = 730 * 50
"""The cost of a month of Gas."""


def january(**changes: object) -> drsddp.Study:
    """One month, in which all the water that comes is used at 1 MW per cumec."""
    system: dict[str, object] = {
        "calendar": "months", "nodes": {"Town": {"demand_mw": 100}},
        "reservoirs": {"Lake": {"initial_mm3": 0, "max_mm3": 0}},
        "hydro_stations": {
            "Dam": {"from": "Lake", "to": "SEA", "capacity_mw": 100, "mw_per_cumec": 1}},
        "thermal_stations": {"Gas": {"capacity_mw": 300, "om_cost_per_mwh": 50}},
        "shedding": [{"price_per_mwh": 1000}], "inflows_cumecs": {"Lake": 0}, **changes}
    return drsddp.Study({"system": system, "horizon": {"start_year": 2025, "months": 1},
                         "inflows": {"years": 2001}}, iterations=2)


def cost(**changes: object) -> float:
    return january(**changes).train(force=True).lower_bound


@pytest.mark.parametrize("blank", [np.nan, None, pd.NA])
def test_a_blank_cell_of_a_station_takes_its_default(blank: object) -> None:
    stations = pd.DataFrame({"capacity_mw": [60, 100], "om_cost_per_mwh": [50, 80],
                             "min_mw": [10, blank]}, ["A", "B"], dtype=object)
    assert cost(thermal_stations=stations.to_dict("index")) == approx(730 * (60 * 50 + 40 * 80))


def test_a_blank_is_no_name() -> None:
    """In the sector `all`, the smelter's 10 MW pay 500 on top of their 100."""
    table = pd.read_csv(io.StringIO("sector,price_per_mwh,max_share\n,100,0.1\nall,10000,1\n"))
    assert cost(shedding=table.to_dict("records"),
                thermal_stations={"Gas": {"capacity_mw": 90, "om_cost_per_mwh": 50}},
                energy_limits=[{"name": "cap", "max_gwh": 100, "price_per_mwh": 500}]) == approx(
        730 * (90 * 50 + 10 * 600))


def test_blank_cells_of_a_frame_mean_what_they_do_in_its_file() -> None:
    text = "week,outcome,catchment,constant_cumecs,lag_1\n,dry,Upper,8,\n,wet,Upper,30,0.5\n"
    with open("outcomes.csv", "w", encoding="utf-8") as file:
        file.write(text)
    bounds = []
    for outcomes in ("outcomes.csv", pd.read_csv("outcomes.csv")):
        config = two_reservoirs()
        config["inflows"].update(model="given", outcomes=outcomes, memory_start="usual")
        bounds.append(drsddp.Study(config).train(force=True).lower_bound)
    assert bounds[0] == bounds[1]


@pytest.mark.parametrize("order", [1, -1])
def test_a_series_by_year_is_never_read_as_months(order: int) -> None:
    by_year = pd.Series(range(100, 220, 10), range(2014, 2026))[::order]
    assert cost(nodes={"Town": {"demand_mw": {"years": by_year}}}) == approx(210 * GAS_PER_MW)
    with pytest.raises(drsddp.InputError, match="years"):
        cost(nodes={"Town": {"demand_mw": by_year}})


def test_a_series_of_other_weeks_is_not_shifted() -> None:
    config = two_reservoirs()
    config["system"]["nodes"]["Town"]["demand_mw"] = pd.Series(150, range(2, 54))
    with pytest.raises(drsddp.InputError, match="weeks"):
        drsddp.Study(config).validate()


DAYS = pd.date_range("2000-12-20", "2002-01-09")
DAY_OF_MONTH = pd.Series(DAYS.day, DAYS)
MONTHS = pd.period_range("2001-01", "2001-12", freq="M")


@pytest.mark.parametrize("inflows", [
    {"Lake": DAY_OF_MONTH}, {"Lake": DAY_OF_MONTH[::-1]}, DAY_OF_MONTH.to_frame("Lake"),
    DAY_OF_MONTH.to_frame("Lake").reset_index(), {"Lake": DAY_OF_MONTH.to_period("D")},
    {"Lake": DAY_OF_MONTH.tz_localize("Pacific/Auckland")},
    {"Lake": DAY_OF_MONTH.resample("60min").ffill()}, {"Lake": DAY_OF_MONTH.resample("MS").mean()},
    {"Lake": pd.Series(16 * np.arange(1, 13), MONTHS)},
    {"Lake": {"csv": 1000 * DAY_OF_MONTH, "unit": "l/s"}},
    {"Lake": {"csv": DAY_OF_MONTH.mask(DAY_OF_MONTH == 7), "fill_gaps": 1}},
    {"Lake": pd.DataFrame([16 * np.arange(1, 13)], [2001], MONTHS.strftime("%b"))}])
def test_dates_are_averaged_into_stages(inflows: Any) -> None:
    """The mean of January's days is 16."""
    assert cost(inflows_cumecs=inflows) == approx((100 - 16) * GAS_PER_MW)


def test_a_gap_in_dates_is_named() -> None:
    with pytest.raises(drsddp.InputError, match="2001-03-07"):
        cost(inflows_cumecs={"Lake": DAY_OF_MONTH.drop(pd.Timestamp("2001-03-07"))})


def test_weeks_that_pandas_labels_by_their_ends_are_warned_of() -> None:
    weekly = DAY_OF_MONTH.resample("W").mean()
    with pytest.warns(drsddp.InputWarning, match="week_ending"):
        cost(inflows_cumecs={"Lake": weekly})
    # January 2001 is four weeks that end on a Sunday, and three days of 29, 30, 31, 1, 2, 3, 4.
    assert cost(inflows_cumecs={"Lake": weekly.rename_axis("week_ending")}) == approx(
        (100 - (sum(range(29)) + 3 * 100 / 7) / 31) * GAS_PER_MW)


def test_names_of_sequences_stay_text() -> None:
    names = ["2001.1", "2001.10", "007"]
    config = two_reservoirs()
    config["simulation"] = {"sequences": pd.DataFrame(
        [(name, step, 20) for name in names for step in (1, 2)],
        columns=["sequence", "step", "Upper"])}
    study = drsddp.Study(config)
    assert list(study.simulate(study.train()).costs["sequence"]) == names


def test_a_contract_is_a_table_and_its_name_stays_text() -> None:
    """Gas costs 10 a GJ, so the 1,000 GJ at 4 are all taken, and one more would save 6."""
    config = two_reservoirs()
    config["system"] = {
        "nodes": {"Town": {"demand_mw": 10}},
        "reservoirs": {"Pond": {"initial_mm3": 0, "max_mm3": 0}},
        "hydro_stations": {"W": {"from": "Pond", "to": "SEA", "capacity_mw": 1, "mw_per_cumec": 1}},
        "inflows_cumecs": {"Pond": 0},
        "fuels": {"Gas": {"price_per_gj": 10}},
        "thermal_stations": {"T": {"capacity_mw": 10, "fuel": "Gas", "heat_rate_gj_per_mwh": 8}},
        "contracts": {"007": {"fuel": "Gas", "price_per_gj": 4, "max_gj": 1000}}}
    study = drsddp.Study(config)
    first = study.simulate(study.train()).contracts.iloc[0]
    assert (first["contract"], first["shadow_price_per_gj"]) == ("007", approx(6))


def test_a_name_is_written_as_utf8_in_any_locale(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.setenv("PYTHONUTF8", "0")
    child = start_python("-c", r"""
from test_pandas import january
study = january(thermal_stations={"P\u016bkaki": {"capacity_mw": 300, "om_cost_per_mwh": 50}})
print(ascii(study.simulate(study.train()).thermal_stations["station"][0]))""")
    printed, errors = child.communicate()
    assert printed.strip() == r"'P\u016bkaki'", errors
