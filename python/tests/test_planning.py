"""A planner's jobs, on the two reservoirs whose costs configs/two-reservoirs.yaml derives."""

import matplotlib
import pandas
import pytest
from cases import two_reservoirs

import drsddp

matplotlib.use("Agg")


def test_an_outlook_takes_frames_and_gives_tables_and_plots() -> None:
    """A dry week 2 for certain needs diesel, so water is worth 140 where it was worth 80."""
    with pytest.warns(drsddp.InputWarning, match="worth nothing after"):
        usual = drsddp.Study(two_reservoirs(), output="usual").outlook()
    forecast = pandas.DataFrame({"year": 2025, "week": [1, 2], "Upper": 20})
    study = drsddp.Study(two_reservoirs(), output="dry", set={
        "inflows.forecast": forecast,
        "horizon.initial_storage": pandas.Series({"Upper": 36.288, "Lower": 12.096})})
    with pytest.warns(drsddp.InputWarning, match="worth nothing after"):
        dry = study.outlook("usual")
    assert list(usual.water_values["water_value_per_mwh"]) == pytest.approx([80, 80])
    assert list(dry.water_values["water_value_per_mwh"]) == pytest.approx([140, 140])
    assert list(dry.water_values["previous_water_value_per_mwh"]) == pytest.approx([80, 80])
    assert dry.report.is_file()
    assert [bar.get_height() for bar in drsddp.plot.outlook(dry).patches] == pytest.approx(
        [140, 140])
    assert list(drsddp.plot.shortage(dry.simulation).lines[0].get_ydata()) == [0, 0]


def test_risk_curves_are_drawn_under_the_fan() -> None:
    """With no diesel, a dry week needs 70 MW from storage beyond its inflow and its gas."""
    study = drsddp.Study(two_reservoirs(), set={"changes": {"thermal_stations": {"Diesel": None}}})
    study.train()
    with pytest.warns(drsddp.InputWarning, match="window ends with the horizon"):
        curves = study.risk_curves(levels=[0.2], paths=100)
    last = curves.curves.iloc[-1]
    assert last["stored_gwh_low"] <= 70 * 168 / 1000 <= last["stored_gwh"] <= 12.1
    drawn = drsddp.plot.risk_curves(curves, study.simulate())
    assert list(drawn.lines[-1].get_ydata()) == list(curves.curves["stored_gwh"])


def test_cases_are_compared_and_their_names_stay_text() -> None:
    """Gas makes 20 MW in week 1, and 50 MW in the drier of the two held-out years' week 2."""
    cheaper = {"changes": {"thermal_stations": {"Gas": {"om_cost_per_mwh": 79}}}}
    table = drsddp.Study({**two_reservoirs(), "cases": {"007": cheaper}}).compare()
    assert list(table["case"]) == ["base", "007"]
    assert table["mean_cost_difference"][1] == pytest.approx(-168 * (20 + 50 / 2))
    assert [label.get_text() for label in drsddp.plot.cases(table).get_xticklabels()] == ["007"]
    with pytest.raises(ValueError, match="co2_tonnes"):
        drsddp.plot.cases(table, "carbon")
