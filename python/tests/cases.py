"""Cases and helpers that several tests share."""

import math
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import drsddp

SOURCE = Path(__file__).parents[2]
NZ = SOURCE / "configs/nz.yaml"
TWO_RESERVOIRS = SOURCE / "configs/two-reservoirs.yaml"
_PROGRAM = Path(os.environ.get("DRSDDP_PROGRAM", SOURCE / "build/drsddp")).absolute()
_DATA = Path(os.environ.get("DRSDDP_NZ_DATA", SOURCE.parent / "shared/data")).absolute()
_PACKAGES = Path(drsddp.__file__).absolute().parents[1]


def two_reservoirs_cost(radius: float) -> float:
    """As derived in configs/two-reservoirs.yaml."""
    dry = 0.5 + radius / math.sqrt(2)
    return min(168 * (80 * gas + dry * (80 * 50 + 140 * (90 - gas))) for gas in (20, 50))


def two_reservoirs() -> dict[str, Any]:
    """That case as a dictionary, with its inflows in a DataFrame."""
    later = {2001: 20.0, 2002: 120.0, 2003: 10.0, 2004: 100.0}
    inflows = pd.DataFrame([(year, week, 20.0 if week == 1 else flow)
                            for year, flow in later.items() for week in range(1, 53)],
                           columns=["year", "week", "Upper"])
    return {
        "system": {
            "nodes": {"Town": {"demand_mw": 150}},
            "reservoirs": {"Upper": {"initial_mm3": 36.288, "max_mm3": 120},
                           "Lower": {"initial_mm3": 12.096, "max_mm3": 60}},
            "hydro_stations": {
                "Top": {"from": "Upper", "to": "Lower", "capacity_mw": 150, "mw_per_cumec": 1},
                "Bottom": {"from": "Lower", "to": "SEA", "capacity_mw": 100, "mw_per_cumec": 0.5}},
            "thermal_stations": {"Gas": {"capacity_mw": 50, "om_cost_per_mwh": 80},
                                 "Diesel": {"capacity_mw": 100, "om_cost_per_mwh": 140}},
            "shedding": [{"price_per_mwh": 10000}],
            "inflows_cumecs": inflows},
        "horizon": {"start_year": 2025, "weeks": 2},
        "inflows": {"years": [2001, 2002]},
        "training": {"iterations": 10},
        "simulation": {"years": "2003-2004"}}


def with_little_spill() -> dict[str, Any]:
    """That case, in which a flood now has no solution."""
    config = two_reservoirs()
    config["system"]["constraints"] = {
        "Weir": {"terms": [{"quantity": "spill_cumecs", "of": "Top"}], "at_most": 100}}
    return config


def short_nz(output: str, iterations: int = 6, **more: Any) -> drsddp.Study:
    return drsddp.Study(NZ, radius="1/m", iterations=iterations, threads=1, output=output,
                        set={"horizon.weeks": 6, "training.gap_paths": 2, **more})


def shared_data(name: str) -> Path:
    if not (_DATA / name).is_dir():
        assert "CI" not in os.environ, f"CI needs the data at {_DATA / name}"
        pytest.skip(f"This test needs the data set {name}")
    return _DATA / name


def run_program(*arguments: object) -> None:
    subprocess.run([_PROGRAM, *map(str, arguments)], check=True, capture_output=True)


def start_python(*arguments: str, stderr: int = subprocess.PIPE) -> "subprocess.Popen[str]":
    path = os.pathsep.join(map(str, (_PACKAGES, Path(__file__).parent)))
    return subprocess.Popen([sys.executable, "-B", *arguments], stdout=subprocess.PIPE,
                            stderr=stderr, text=True, env={**os.environ, "PYTHONPATH": path})
