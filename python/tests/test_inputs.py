"""Dictionaries, frames and arrays mean what files mean, and their faults can be placed."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import drsddp
from cases import TWO_RESERVOIRS, run_program, two_reservoirs, two_reservoirs_cost

WEEKS = pd.RangeIndex(1, 53, name="week")
# Only the first two weeks are in the horizon, so a series that is read out of order costs more.
DEMAND = np.array([150.0, 150.0] + [190.0] * 50)


def errors_of(config: Any, **keywords: Any) -> list[str]:
    with pytest.raises(drsddp.InputError) as caught:
        drsddp.Study(config, **keywords).validate()
    assert not os.listdir()
    return caught.value.errors


def test_a_dictionary_gives_the_files_cuts_and_the_command_resumes_it() -> None:
    run_program("train", TWO_RESERVOIRS, "--radius", 0.2, "--output", "files")
    drsddp.Study(two_reservoirs(), radius=0.2, iterations=4).train()
    run_program("train", "results/config.yaml", "--resume", "--iterations", 10)
    assert Path("results/cuts.csv").read_bytes() == Path("files/cuts.csv").read_bytes()


@pytest.mark.parametrize("demand", [
    DEMAND, DEMAND.astype("float32"), list(DEMAND), pd.Series(DEMAND),
    pd.Series(DEMAND, WEEKS)[::-1], pd.DataFrame({"Town": DEMAND}, WEEKS)[::-1],
    pd.DataFrame({"week": WEEKS.astype(float), "Town": DEMAND}),
    {"csv": pd.DataFrame({"load, MW": DEMAND}, WEEKS), "column": "load, MW"},
    {"weeks": {np.int64(1): np.int32(150), 2: 150}, "otherwise": 190}, "demand.csv",
    Path("demand.csv")])
def test_every_form_of_a_series(demand: object) -> None:
    pd.DataFrame({"Town": DEMAND}, WEEKS).to_csv("demand.csv")
    config = two_reservoirs()
    config["system"]["nodes"]["Town"]["demand_mw"] = demand
    assert drsddp.Study(config).train().lower_bound == approx(two_reservoirs_cost(0))


def test_a_study_copies_its_frames() -> None:
    config = two_reservoirs()
    study = drsddp.Study(config)
    config["system"]["inflows_cumecs"]["Upper"] = 0
    assert study.train().lower_bound == approx(two_reservoirs_cost(0))


@pytest.mark.parametrize("name", ["NA", "007", "=1+1", "'quoted", 'Pūkaki, "100%" #1: {x}', "null"])
def test_any_name_comes_back_as_it_went_in(name: str) -> None:
    config = two_reservoirs()
    system = config["system"]
    system["reservoirs"] = {name: system["reservoirs"]["Upper"]}
    system["hydro_stations"]["Top"]["from"] = name
    system["inflows_cumecs"] = system["inflows_cumecs"].rename(columns={"Upper": name})
    study = drsddp.Study(config)
    assert list(study.train().water_values({name: 1})["reservoir"]) == [name]
    assert set(study.simulate().reservoirs["reservoir"]) == {name}


def test_all_errors_come_together_with_their_keys_and_rows() -> None:
    config = two_reservoirs()
    config["system"]["inflows_cumecs"].loc[17, "Upper"] = np.nan
    config["system"]["reservoirs"]["Lower"]["initial_mm3"] = float("inf")
    config["system"]["shedding"][0]["colour"] = "red"
    config["training"]["iteration"] = 5
    errors = errors_of(config, radius=-1, set={"simulation.tail": "long"})
    assert {error.split(": ")[0] for error in errors} == {
        "config", "radius", "set", "system['inflows_cumecs'].iloc[17]",
        "system['reservoirs']['Lower']['initial_mm3']", "system['shedding'][0]['colour']"}


def test_no_message_names_a_written_file() -> None:
    config = two_reservoirs()
    assert drsddp.Study(config).validate().facts["System"] == "a dictionary"
    config["system"]["thermal_stations"] = pd.DataFrame({"capacity_mw": [50]}, ["Gas"])
    assert "must be a group of keys, not a DataFrame" in errors_of(config)[0]
    with pytest.raises(ValueError, match="null character"):
        drsddp.Study(TWO_RESERVOIRS, output="a\0b")


def test_a_repeated_row_names_both_rows() -> None:
    config = two_reservoirs()
    config["system"]["inflows_cumecs"].loc[5, "week"] = 3
    error = errors_of(config)[0]
    assert error.startswith("system['inflows_cumecs'].iloc[5]: ") and ".iloc[2]" in error


@pytest.mark.parametrize("inflows", [
    pd.DataFrame(), pd.DataFrame(columns=["year", "week", "Upper"]), [], np.zeros(0),
    {"Upper": pd.Series(dtype=float)}, {"Upper": np.full(52, np.nan)}, {"Upper": np.ones((2, 2))},
    pd.DataFrame({"Upper": [pd.NA] * 52}, WEEKS), pd.DataFrame({"Upper": [True] * 52}, WEEKS),
    pd.DataFrame({"Upper": 1.0}, pd.date_range("2001-01-01", periods=3))])
def test_empty_and_unusable_data_is_refused(inflows: object) -> None:
    config = two_reservoirs()
    config["system"]["inflows_cumecs"] = inflows
    for error in errors_of(config):
        assert error.startswith("system") and "/system-" not in error and "/table-" not in error


def test_wrong_types_are_named() -> None:
    config = two_reservoirs()
    study: Any = drsddp.Study(config)
    make: Any = drsddp.Study
    config["system"]["nodes"]["Town"]["demand_mw"] = [1j]
    calls: list[tuple[Callable[[], object], str]] = [
        (lambda: make(config), r"\['demand_mw'\]\[0\]"), (lambda: make(7), "config"),
        (lambda: make(TWO_RESERVOIRS, set=["a=1"]), "set"),
        (lambda: make(TWO_RESERVOIRS, set={1: 2}), "a key of set"),
        (lambda: make(TWO_RESERVOIRS, radius=object()), "radius"),
        (lambda: study.train(callback=3), "callback"),
        (lambda: study.simulate(3), "policy"), (lambda: study.sweep(0.1), "radii"),
        (lambda: study.bound(points=2.5), "points")]
    for call, name in calls:
        with pytest.raises(TypeError, match=f"{name} must be"):
            call()


def test_a_warning_points_at_the_caller_and_can_stop_the_work() -> None:
    config = two_reservoirs()
    config["system"]["nodes"]["Town"]["demand_mw"] = pd.DataFrame({"Town": 150, "Port": 9}, WEEKS)
    study = drsddp.Study(config)
    with pytest.warns(drsddp.InputWarning, match=r"\['demand_mw'\]: .*'Port'") as caught:
        study.validate()
    assert [each.filename for each in caught] == [__file__]
    with pytest.raises(drsddp.InputWarning):
        study.train()
    assert not Path("results/cuts.csv").exists()


def test_a_folder_that_cannot_be_made_is_an_os_error() -> None:
    Path("file").touch()
    with pytest.raises(OSError, match="file"):
        drsddp.Study(TWO_RESERVOIRS, output="file/out").train()
