"""Trains Cobre for scripts/benchmark, and prints its bound after each iteration as JSON.

It runs under a Python that has cobre-python and cobre-bridge. Both cases have independent months
whose outcomes are recorded years, as drsddp's have in the comparison.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import cobre
import pyarrow
import pyarrow.parquet

HOURS = 730
MM3_PER_CUMEC_MONTH = HOURS * 0.0036
ALWAYS = {"operational_start_date": "1931-01-01"}
# A penalty must be above 0, and these are far too small to change a bound.
TRACE = 1e-9
DEAR = 1e5

Record = dict[str, Any]
# By stage, outcome and plant.
Outcomes = list[list[list[float]]]


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as stream:
        return list(csv.DictReader(stream))


def write_json(file: Path, content: Record) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(content))


def write_table(file: Path, rows: list[Record], index_type: str = "int32") -> None:
    schema = pyarrow.schema([
        (name, "float64" if isinstance(value, float) else "int32" if name.endswith("_id")
         else index_type) for name, value in rows[0].items()])
    file.parent.mkdir(parents=True, exist_ok=True)
    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(rows, schema), file, compression="zstd")


def write_outcomes(case: Path, outcomes: Outcomes, steady_sources: int = 0) -> None:
    """Cobre's inflow is a mean plus a deviation times a noise, so the noise is the inflow."""
    plants = range(len(outcomes[0][0]))
    write_table(case / "scenarios/inflow_seasonal_stats.parquet", [
        {"hydro_id": plant, "stage_id": stage, "mean_m3s": 0.0, "std_m3s": 1.0}
        for plant in plants for stage in range(len(outcomes))])
    write_table(case / "scenarios/noise_openings.parquet", [
        {"stage_id": stage, "opening_index": k, "entity_index": plant, "value": cumecs}
        for stage, own in enumerate(outcomes) for k, outcome in enumerate(own)
        for plant, cumecs in enumerate([*outcome, *[0.0] * steady_sources])], "uint32")


def regional_plant(case: Path, folder: Path, buses: list[str], months: int) -> None:
    """A MW is a cumec, and each tier of deficit is a station whose size follows the demand."""
    regions = rows_of(folder / "reservoirs.csv")
    hydros = []
    for k, region in enumerate(regions):
        most = float(region["max_generation_mw"])
        limits: Record = {"min_turbined_m3s": 0, "max_turbined_m3s": most,
                          "min_generation_mw": 0, "max_generation_mw": most}
        hydros.append({
            "id": k, "name": region["region"], **ALWAYS, "downstream_id": None,
            "reservoir": {"min_storage_hm3": 0, "max_storage_hm3":
                          float(region["max_storage_mwmonth"]) * MM3_PER_CUMEC_MONTH},
            "outflow": {"min_outflow_m3s": 0, "max_outflow_m3s": None},
            "generation": {"model": "constant_productivity", **limits},
            "unit_groups": [{"id": 0, "name": region["region"], "bus_id": k, **limits}]})
    write_json(case / "system/hydros.json", {"hydros": hydros})
    write_json(case / "system/hydro_production_models.json", {"production_models": [
        {"hydro_id": k, "selection_mode": "stage_ranges", "stage_ranges": [
            {"start_stage_id": 0, "end_stage_id": None, "model": "constant_productivity",
             "productivity_mw_per_m3s": 1}]} for k in range(len(regions))]})
    write_json(case / "initial_conditions.json", {"filling_storage": [], "storage": [
        {"hydro_id": k, "value_hm3": float(own["initial_storage_mwmonth"]) * MM3_PER_CUMEC_MONTH}
        for k, own in enumerate(regions)]})

    demand = {(row["region"], int(row["month"])): float(row["demand_mw"])
              for row in rows_of(folder / "demand.csv")}
    thermals = rows_of(folder / "thermal.csv")
    bounds: list[Record] = []
    for name in buses[:len(regions)]:
        for tier in rows_of(folder / "deficit.csv"):
            depth = float(tier["depth_fraction_of_demand"])
            bounds += [{"thermal_id": len(thermals), "stage_id": t, "min_generation_mw": 0.0,
                        "max_generation_mw": depth * demand[name, t % 12 + 1]}
                       for t in range(months)]
            thermals.append({**tier, "plant": f"{name} {tier['tier']}", "region": name,
                             "min_mw": "0", "max_mw": str(max(demand.values()))})
    write_json(case / "system/thermals.json", {"thermals": [
        {"id": k, "name": own["plant"], **ALWAYS, "bus_id": buses.index(own["region"]),
         "cost_per_mwh": float(own["cost_per_mwmonth"]),
         "generation": {"min_mw": float(own["min_mw"]), "max_mw": float(own["max_mw"])}}
        for k, own in enumerate(thermals)]})
    write_table(case / "constraints/thermal_bounds.parquet", bounds)
    write_table(case / "scenarios/load_seasonal_stats.parquet", [
        {"bus_id": k, "stage_id": t, "mean_mw": demand.get((name, t % 12 + 1), 0.0), "std_mw": 0.0}
        for k, name in enumerate(buses) for t in range(months)])


def regional_case(case: Path, folder: Path, months: int) -> None:
    """Each price of a MW-month is given as that of a MWh, the scale that Cobre is made for."""
    regions = rows_of(folder / "reservoirs.csv")
    names = [region["region"] for region in regions]
    links = rows_of(folder / "exchange.csv")
    buses = list(dict.fromkeys([*names, *(link["from_node"] for link in links)]))
    write_json(case / "system/buses.json",
               {"buses": [{"id": k, "name": name, **ALWAYS} for k, name in enumerate(buses)]})
    write_json(case / "system/lines.json", {"lines": [
        {"id": k, "name": str(k), **ALWAYS, "source_bus_id": buses.index(link["from_node"]),
         "target_bus_id": buses.index(link["to_node"]),
         "capacity": {"direct_mw": float(link["max_mw"]), "reverse_mw": 0},
         "exchange_cost": float(link["cost_per_mwmonth"])}
        for k, link in enumerate(links)]})
    regional_plant(case, folder, buses, months)
    dear = ["storage_violation_below", "filling_target_violation", "turbined_violation_below",
            "outflow_violation_below", "outflow_violation_above", "generation_violation_below",
            "evaporation_violation", "water_withdrawal_violation", "inflow_nonnegativity"]
    write_json(case / "penalties.json", {
        "bus": {"deficit_segments": [{"cost": DEAR, "depth_mw": None}], "excess_cost":
                float(rows_of(folder / "deficit.csv")[0]["cost_per_mwmonth"])},
        "hydro": {"spillage_cost": float(regions[0]["spill_cost_per_mwmonth"]),
                  "turbined_cost": TRACE, "diversion_cost": TRACE,
                  **{f"{name}_cost": DEAR for name in dear}},
        "line": {"exchange_cost": TRACE}, "non_controllable_source": {"curtailment_cost": TRACE}})

    record = {(row["year"], int(row["month"]), row["region"]): float(row["inflow_mwmonth"])
              for row in rows_of(folder / "inflows.csv")}
    years = sorted({year for year, _, _ in record})
    outcomes = [[[float(region["published_first_inflow_mwmonth"]) for region in regions]]]
    outcomes += [[[record[year, t % 12 + 1, name] for name in names] for year in years]
                 for t in range(1, months)]
    write_outcomes(case, outcomes)

    def day(stage: int) -> str:
        return f"{2014 + stage // 12}-{stage % 12 + 1:02}-01"

    write_json(case / "stages.json", {
        "policy_graph": {"type": "finite_horizon", "annual_discount_rate": 0},
        "stages": [{"id": t, "start_date": day(t), "end_date": day(t + 1),
                    "blocks": [{"id": 0, "name": "all", "hours": HOURS}],
                    "num_openings": len(outcomes[t])} for t in range(months)]})


def deck_case(case: Path, deck: Path, years: range) -> None:
    subprocess.run([sys.executable, "-m", "cobre_bridge.cli", "convert", "newave", deck, case],
                   check=True, capture_output=True)
    history = case / "scenarios/inflow_history.parquet"
    record = {(row["start_date"].year, row["start_date"].month, row["hydro_id"]):
              max(row["value_m3s"], 0.0) for row in pyarrow.parquet.read_table(history).to_pylist()}
    history.unlink()
    hydros = json.loads((case / "system/hydros.json").read_text())["hydros"]
    # Cobre's noise has the plants in this order.
    plants = [k for _, k in sorted((own["operational_start_date"], own["id"]) for own in hydros)]
    stages = json.loads((case / "stages.json").read_text())
    for stage in stages["stages"]:
        stage.update(num_openings=len(years), state_variables={"inflow_lags": False})
    write_json(case / "stages.json", stages)
    start = json.loads((case / "initial_conditions.json").read_text())
    del start["recent_observations"]
    write_json(case / "initial_conditions.json", start)
    sources = json.loads((case / "system/non_controllable_sources.json").read_text())
    write_outcomes(case, [[[record[year, stage["season_id"] + 1, plant] for plant in plants]
                           for year in years] for stage in stages["stages"]],
                   len(sources["non_controllable_sources"]))


def train(case: Path, options: argparse.Namespace, cost_unit: float) -> Record:
    """Its threads share the outcomes of one forward path. The times leave out its set-up."""
    selection = {"selection": {"method": options.selection}} if options.selection else {}
    write_json(case / "config.json", {"simulation": {"enabled": False}, "training": {
        "selection": {"method": "sampled", "forward_passes": 1},
        "stopping_rules": [{"type": "iteration_limit", "limit": 2000},
                           {"type": "time_limit", "seconds": options.seconds}],
        "cut_selection": selection,
        "parallelism": {"backward_scheduler": {"method": "by_node"}},
        "scenario_source": {"openings": {"source": "file"}}}})
    bounds: list[float] = []
    seconds: list[float] = []

    def note(iteration: Record) -> None:
        bounds.append(max([iteration["lower_bound"] / cost_unit, *bounds[-1:]]))
        seconds.append(iteration["wall_time_ms"] / 1000)

    cobre.run.run(case, threads=options.threads, on_iteration=note)
    return {"bounds": bounds, "seconds": seconds}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="brazil-4, or a NEWAVE deck")
    parser.add_argument("--months", type=int, help="of brazil-4")
    parser.add_argument("--years", type=int, nargs=2, help="of a deck's inflows: first and last")
    parser.add_argument("--selection", help="a method of cut selection; by default none")
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--seconds", type=float, required=True)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        case = Path(name) / "case"
        if options.years:
            deck_case(case, options.folder, range(options.years[0], options.years[1] + 1))
        else:
            regional_case(case, options.folder, options.months)
        print(json.dumps(train(case, options, 1 if options.years else HOURS)))


if __name__ == "__main__":
    main()
