"""Reshapes published data into the plain tables that scripts/brazil and scripts/grids read.

Each function reads its source's files by name, and gives the text of ours. docs/data.md lists what
is our choice and not the source's.
"""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Sequence

from case_files import Files, csv_text

Read = Callable[[str], str]


def table(header: str, rows: Iterable[Sequence[object]]) -> str:
    return csv_text(header.split(), rows)


def records(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


def cells(text: str, separator: str = ",") -> list[list[str]]:
    return [line.split(separator) for line in text.splitlines() if line]


def numbers(text: str) -> list[float]:
    return [float(word) for word in re.findall(r"-?\d[\d.]*(?:e-?\d+)?", text)]


# Brazil as four reservoirs of energy.

REGIONS = ["SE", "S", "NE", "N"]
RESERVOIR_COLUMNS = ("region max_storage_mwmonth initial_storage_mwmonth max_generation_mw "
                     "spill_cost_per_mwmonth published_first_inflow_mwmonth")


def four_regions(demand_mw: list[list[float]], thermal: list[list[list[float]]],
                 deficit: list[list[float]], line_mw: list[list[float]],
                 line_cost: list[list[float]]) -> Files:
    nodes = [*REGIONS, "HUB"]
    return {
        "demand.csv": table("month region demand_mw", (
            (month, region, mw) for month, row in enumerate(demand_mw, 1)
            for region, mw in zip(REGIONS, row))),
        "thermal.csv": table("plant region min_mw max_mw cost_per_mwmonth", (
            (f"{region}_{number:02}", region, *plant) for region, plants in zip(REGIONS, thermal)
            for number, plant in enumerate(plants, 1))),
        "deficit.csv": table("tier depth_fraction_of_demand cost_per_mwmonth", (
            (tier, depth, cost) for tier, (cost, depth) in enumerate(deficit, 1))),
        "exchange.csv": table("from_node to_node max_mw cost_per_mwmonth", (
            (start, end, line_mw[i][j], line_cost[i][j]) for i, start in enumerate(nodes)
            for j, end in enumerate(nodes) if line_mw[i][j] > 0))}


def brazil_4(read: Read) -> Files:
    def matrix(name: str) -> list[list[float]]:
        return [[float(cell) for cell in row[1:]] for row in cells(read(f"{name}.csv"))[1:]]

    # Those of the notebook with the published optimum. hydro.csv was changed after it was run.
    first_inflows = [39717.564, 6632.5141, 15897.183, 2525.2938]
    hydro = matrix("hydro")
    years = zip(*(cells(read(f"hist_{i}.csv"), ";")[1:] for i in range(4)))
    return {
        **four_regions(matrix("demand"), [matrix(f"thermal_{i}") for i in range(4)],
                       matrix("deficit"), matrix("exchange"), matrix("exchange_cost")),
        "reservoirs.csv": table(RESERVOIR_COLUMNS, (
            (region, *hydro[i], hydro[8 + i][0], 0.001, first_inflows[i])
            for i, region in enumerate(REGIONS))),
        "inflows.csv": table("year month region inflow_mwmonth", (
            (int(row[0]), month, region, float(row[month])) for rows in years
            if not any("NA" in row for row in rows)
            for month in range(1, 13) for region, row in zip(REGIONS, rows)))}


def brazil_4_ar1(read: Read) -> Files:
    program = read("hydrothermal_model_linearized.jl")
    fit = "PreparationAutoregressiveLinearized/shapiro_model"

    def matrix(name: str) -> list[list[float]]:
        return [numbers(row) for row in re.findall(rf"{name} = \[(.*)\]", program)[0].split(";")]

    def listed(kind: str) -> list[list[float]]:
        return [numbers(rest) for rest in re.findall(rf'{kind}\(.*", (.*)\)', program)]

    thermal = [[[low, high, cost] for cost, low, high, region in listed("Generator")
                if region == number] for number in range(1, 5)]
    deficit = [list(tier) for tier in zip(*matrix("deficit_cost"), *matrix("curtailment_ratio"))]
    demand = [numbers(line)[1:5] for line in read("demand.csv").splitlines()[:12]]
    history = read("PreparationAutoregressive/bic_model/history_nonlinear.txt")
    first_inflows = numbers(history.splitlines()[-1])[1:]
    months = zip(*(map(numbers, read(f"{fit}/model_lin_{region}.txt").splitlines())
                   for region in REGIONS))
    return {
        **four_regions(demand, thermal, deficit, matrix("exchange_cap"), matrix("exchange_pen")),
        "reservoirs.csv": table(RESERVOIR_COLUMNS, (
            (region, size, initial, mw, 0, inflow) for region, (mw, size, initial), inflow
            in zip(REGIONS, listed("Reservoir"), first_inflows))),
        "ar1.csv": table("month region slope intercept_mwmonth gamma level_mwmonth", (
            (int(month), region, slope, intercept, gamma, float(f"{intercept / (1 - gamma):.10g}"))
            for rows in months
            for region, (month, _, gamma, slope, intercept) in zip(REGIONS, rows))),
        "outcomes.csv": table(
            "stage outcome probability " + " ".join(f"log_noise_{name}" for name in REGIONS),
            ((int(stage), int(outcome), *map(float, rest))
             for stage, outcome, *rest in cells(read(f"{fit}/scenarios_linear.txt"), ";")))}


# Bolivia. Its source is in units of 100 MW, and has 48 weeks in each of 15 years.

def bolivian_inflows(text: str, names: list[str], order: list[str]) -> str:
    weeks = [[float(cell) for cell in row] for row in cells(text)]
    years = len(weeks[0]) // len(names)

    def cumecs(name: str, year: int, week: int) -> float:
        first = names.index(name) * years
        if week <= len(weeks):
            return weeks[week - 1][first + year - 1]
        last, usual_start = weeks[-1][first + year - 1], sum(weeks[0][first:first + years]) / years
        return last + (usual_start - last) * (week - len(weeks)) / (53 - len(weeks))

    return table("year week filled " + " ".join(order), (
        (year, week, int(week > len(weeks)),
         *(round(cumecs(name, year, week), 4) for name in order))
        for year in range(1, years + 1) for week in range(1, 53)))


def bolivia(read: Read) -> Files:
    grid = json.loads(read("PowerModels.json"))
    plants = json.loads(read("hydro.json"))["Hydrogenerators"]
    buses, branches, units = (sorted(grid[kind].values(), key=lambda item: int(item["index"]))
                              for kind in ("bus", "branch", "gen"))
    bus = {item["index"]: item["name"].strip() for item in buses}
    name = {plant["index"]: plant["name"].strip() for plant in plants}
    hydro_units = [plant["index_grid"] for plant in plants]
    names = list(name.values())
    plants.sort(key=lambda plant: name[plant["index"]] != "COR")  # It flows into the first.

    def mw(per_unit: float) -> float:
        return round(100 * per_unit, 6)

    def unit_columns(index: int) -> tuple[float, float]:
        return mw(units[index - 1]["pmax"]), round(units[index - 1]["cost"][0] / 100, 6)

    return {
        "buses.csv": table("bus source_number", ((text, index) for index, text in bus.items())),
        "branches.csv": table("name from to r_pu x_pu dc_x_pu limit_mw", (
            (f"L{line['index']}", bus[line["f_bus"]], bus[line["t_bus"]],
             round(line["br_r"], 8), round(line["br_x"], 8),
             round((line["br_r"] ** 2 + line["br_x"] ** 2) / line["br_x"], 8),
             mw(line["rate_a"])) for line in branches)),
        "demand.csv": table("bus demand_mw", (
            (text, mw(sum(load["pd"] for load in grid["load"].values()
                          if load["load_bus"] == index))) for index, text in bus.items())),
        "deficit.csv": table("depth cost_usd_per_mwh", [(1, grid["cost_deficit"])]),
        "thermal.csv": table("name bus max_mw cost_usd_per_mwh", (
            (unit["name"].strip(), bus[unit["gen_bus"]], *unit_columns(unit["index"]))
            for unit in units if unit["index"] not in hydro_units)),
        "hydro.csv": table(
            "name bus turbine_to spill_to max_storage_hm3 max_turbine_m3s productivity_mw_per_m3s "
            "max_mw cost_usd_per_mwh",
            ((name[plant["index"]], bus[units[plant["index_grid"] - 1]["gen_bus"]],
              *("".join(name[below] for below in plant[way])
                for way in ("downstream_turn", "downstream_spill")),
              plant["max_volume"], plant["max_turn"], plant["production_factor"],
              *unit_columns(plant["index_grid"])) for plant in plants)),
        "inflows.csv": bolivian_inflows(read("inflows.csv"), names,
                                        [name[plant["index"]] for plant in plants])}


# RTS-GMLC.

THERMAL_KINDS = {"Coal": "coal", "Gas CC": "gas_cc", "Gas CT": "gas_ct", "Nuclear": "nuclear",
                 "Oil CT": "oil_ct", "Oil ST": "oil_st"}
PROFILES = {"wind": ("Wind", "WIND/DAY_AHEAD_wind"), "pv": ("Solar PV", "PV/DAY_AHEAD_pv"),
            "rooftop": ("Solar RTPV", "RTPV/DAY_AHEAD_rtpv"),
            "hydro": ("Hydro", "Hydro/DAY_AHEAD_hydro")}


def by_the_hour(text: str, sums: dict[str, list[str]]) -> str:
    return table("week hour " + " ".join(sums), (
        (hour // 168 + 1, hour % 168 + 1,
         *(round(sum(float(row[part]) for part in parts), 1) for parts in sums.values()))
        for hour, row in enumerate(records(text))))


def thermal_row(unit: dict[str, str]) -> Sequence[object]:
    shares = [float(unit[f"Output_pct_{step}"]) for step in range(4)]
    heat_rate = round((shares[0] * float(unit["HR_avg_0"]) + sum(
        (shares[step] - shares[step - 1]) * float(unit[f"HR_incr_{step}"]) for step in (1, 2, 3))
    ) / 1000, 4)
    mw, fuel, ramp = (float(unit[key]) for key in (
        "PMax MW", "Fuel Price $/MMBTU", "Ramp Rate MW/Min"))
    kind = THERMAL_KINDS[unit["Category"]]
    return (unit["GEN UID"], unit["Bus ID"], kind, mw, float(unit["PMin MW"]), heat_rate,
            fuel, round(heat_rate * fuel, 3), round(60 * ramp, 3),
            0 if kind == "nuclear" else round(min(10 * ramp, mw), 3))


def rts_gmlc(read: Read) -> Files:
    buses, branches, links, units, stores = (records(read(f"SourceData/{name}.csv")) for name in (
        "bus", "branch", "dc_branch", "gen", "storage"))
    hours, farms = {}, []
    for kind, (category, file) in PROFILES.items():
        at_bus: dict[str, list[dict[str, str]]] = {}
        for unit in sorted(units, key=lambda unit: unit["Bus ID"]):
            if unit["Category"] == category:
                at_bus.setdefault(unit["Bus ID"], []).append(unit)
        hours[kind] = by_the_hour(read(f"timeseries_data_files/{file}.csv"), {
            f"{kind}_{bus}": [unit["GEN UID"] for unit in own] for bus, own in at_bus.items()})
        farms += [(f"{kind}_{bus}", bus, kind,
                   round(sum(float(unit["PMax MW"]) for unit in own), 1))
                  for bus, own in at_bus.items()]
    battery = next(unit for unit in units if unit["Category"] == "Storage")
    store = next(store for store in stores if store["GEN UID"] == battery["GEN UID"])
    return {
        "inflows.csv": hours.pop("hydro"), **{f"{kind}.csv": text for kind, text in hours.items()},
        "load.csv": by_the_hour(read("timeseries_data_files/Load/DAY_AHEAD_regional_Load.csv"),
                                {f"area_{area}": [area] for area in "123"}),
        "buses.csv": table("bus name area kv load_weight", (
            [bus[key] for key in ("Bus ID", "Bus Name", "Area", "BaseKV", "MW Load")]
            for bus in buses)),
        "branches.csv": table("name from to r_pu x_pu tap limit_mw", (
            (*(line[key] for key in ("UID", "From Bus", "To Bus", "R", "X")),
             float(line["Tr Ratio"]) or 1, line["Cont Rating"]) for line in branches)),
        "dc_link.csv": table("name from to limit_mw", (
            [link[key] for key in ("UID", "From Bus", "To Bus", "MW Load")] for link in links)),
        "thermal.csv": table(
            "name bus kind max_mw stable_min_mw heat_rate_mmbtu_per_mwh fuel_usd_per_mmbtu "
            "cost_usd_per_mwh ramp_mw_per_h max_reserve_mw",
            (thermal_row(unit) for unit in units if unit["Category"] in THERMAL_KINDS)),
        "renewables.csv": table("name bus kind installed_mw",
                                (farm for farm in farms if farm[2] != "hydro")),
        "hydro.csv": table("name bus max_mw max_mwh initial_mwh", (
            (name, bus, mw, 4 * 168 * mw, 2 * 168 * mw)
            for name, bus, kind, mw in farms if kind == "hydro")),
        "battery.csv": table(
            "name bus charge_mw discharge_mw max_mwh initial_mwh round_trip_efficiency",
            [(*(battery[key] for key in ("GEN UID", "Bus ID", "Pump Load MW", "PMax MW")),
              *(1000 * float(store[f"{key} Volume GWh"]) for key in ("Max", "Initial")),
              float(battery["Storage Roundtrip Efficiency"]) / 100)]),
        "reserve.csv": table("area share_of_load response_minutes",
                             ((area, 0.03, 10) for area in "123")),
        "deficit.csv": table("depth cost_usd_per_mwh", [(1, 10000)])}


# New Zealand, made tight.

def tight_winter(imported: Files) -> Files:
    """From what `drsddp import` makes of nz-2019. Its series lose their year, and so repeat."""
    def every_year(name: str, factor: float = 1) -> str:
        header, *rows = (row[1:] for row in cells(imported[name]))
        return csv_text(header, ([cell if column in ("week", "block")
                                  else f"{factor * float(cell):.4f}"
                                  for column, cell in zip(header, row)] for row in rows))

    shedding = "".join(
        f"  - {{name: {node}{tier}, node: {node}, max_share: {share}, price_per_mwh: {price}}}\n"
        for node in ("HAY", "NI", "SI") for tier, share, price in (("a", 0.05, 1000),
                                                                   ("b", 0.95, 10000)))
    system = re.sub(r"  Huntly_main_g[34]:\n(    .*\n)+|penalties: .*\n", "",
                    imported["system.yaml"])
    return {
        "system.yaml": re.sub(r"(?<=\nshedding:\n)( .*\n)+", shedding, system),
        "system-demand.csv": every_year("system-demand.csv", 1.12),
        "system-fuel-prices.csv": every_year("system-fuel-prices.csv"),
        "system-hours.csv": every_year("system-hours.csv"),
        "system-inflows.csv": imported["system-inflows.csv"],
        "config.yaml": "system: system.yaml\nhorizon: {start_year: 2018, start_week: 19}\n"
                       "inflows: {years: 1970-1999, model: memory}\ntraining: {threads: 1}\n"
                       "simulation: {years: 1970-2016}\n"}
