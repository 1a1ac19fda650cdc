"""Sets what `drsddp import` makes of each deck beside what inewave reads from the same files.

usage: second_reader.py PROGRAM

inewave gives the fields, and each test then applies the deck's rule to them afresh.
"""

import calendar
import csv
import importlib.util
import math
import os
import subprocess
import sys
import tempfile
import unittest
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

SKIPPED = 77
DATA = Path(os.environ.get("DRSDDP_NZ_DATA", Path(__file__).parents[3] / "shared/data"))
BLOCKS = {1: "heavy", 2: "medium", 3: "light"}
Keys = dict[str, Any]


def is_given(value: Any) -> bool:
    return value is not None and value == value


def holds(row: Any, date: datetime) -> bool:
    return bool(row.data_inicio <= date and not (is_given(row.data_fim) and date > row.data_fim))


def in_force(steps: Iterable[tuple[datetime, float]], date: datetime, otherwise: float) -> float:
    """Each step holds until the next."""
    earlier = {first: value for first, value in steps if first <= date}
    return earlier[max(earlier)] if earlier else otherwise


class Deck2023(unittest.TestCase):
    folder = DATA / "newave-2023"
    imported: Path
    files: dict[str, Path]
    system: Keys
    config: Keys
    tables: dict[str, dict[tuple[int, int, str], dict[str, str]]]
    kept: dict[object, Any]

    @classmethod
    def setUpClass(cls) -> None:
        import yaml

        cls.imported = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run(
            [sys.argv[1], "import", cls.folder, "--output", cls.imported],
            check=True,
            capture_output=True,
        )
        cls.system, cls.config = (
            yaml.safe_load((cls.imported / name).read_text())
            for name in ("system.yaml", "config.yaml")
        )
        cls.tables = {
            file.name: {
                (int(row.get("year", 0)), int(row["month"]), row.get("block", "")): row
                for row in csv.DictReader(file.read_text().splitlines())
            }
            for file in cls.imported.glob("*.csv")
        }
        cls.files = {file.name.lower(): file for file in cls.folder.iterdir()}
        cls.kept = {}

    def setUp(self) -> None:
        general = self.read("Dger")
        first = datetime(general.ano_inicio_estudo, general.mes_inicio_estudo, 1)
        self.months = [
            date
            for year in range(general.num_anos_estudo)
            for month in range(1, 13)
            if (date := datetime(first.year + year, month, 1)) >= first
        ]
        self.nodes = {
            row.codigo_submercado: row.nome_submercado
            for row in self.rows("Sistema", "custo_deficit")
        }
        self.plants = {
            row.codigo_usina: row
            for row in self.rows("Confhd", "usinas")
            if not row.nome_usina.startswith("FICT")
        }
        self.compared = 0

    def tearDown(self) -> None:
        self.assertGreater(self.compared, 0)

    def once(self, key: object, make: Callable[[], Any]) -> Any:
        if key not in self.kept:
            self.kept[key] = make()
        return self.kept[key]

    def read(self, kind: str) -> Any:
        import inewave.newave

        name = {"Cadic": "c_adic"}.get(kind, kind.lower()) + ".dat"
        return self.once(kind, lambda: getattr(inewave.newave, kind).read(str(self.files[name])))

    def rows(self, kind: str, table: str) -> Any:
        def make() -> list[Any]:
            frame = getattr(self.read(kind), table)
            return [] if frame is None else list(frame.itertuples())

        return self.once((kind, table), make)

    def totals(self, kind: str, table: str, *key: str) -> dict[tuple[Any, ...], float]:
        sums: dict[tuple[Any, ...], float] = defaultdict(float)
        for row in self.rows(kind, table):
            sums[tuple(getattr(row, name) for name in key)] += (
                row.valor if is_given(row.valor) else 0
            )
        return sums

    def at(self, series: Any, owner: str, date: datetime, block: int = 1) -> float:
        if isinstance(series, str) and series in self.tables:
            table = self.tables[series]
            keys = [
                (year, date.month, own) for year in (date.year, 0) for own in (BLOCKS[block], "")
            ]
            return float(next(table[key] for key in keys if key in table)[owner])
        return float(series[block - 1] if isinstance(series, list) else series)

    def same(self, ours: Any, theirs: float, *where: object) -> None:
        """To the precision of hidr.dat."""
        self.compared += 1
        self.assertTrue(
            math.isclose(float(ours), theirs, rel_tol=1e-6, abs_tol=1e-5), (ours, theirs, *where)
        )

    def same_series(self, series: Any, owner: str, theirs: Callable[[datetime, int], Any]) -> None:
        for date in self.months:
            for block in BLOCKS:
                self.same(self.at(series, owner, date, block), theirs(date, block), owner, date)

    def changes(self, code: int, keyword: str) -> list[list[Any]]:
        records = self.once(code, lambda: self.read("Modif").modificacoes_usina(code) or [])
        return [
            record.data
            for record in records
            if type(record).__name__ == keyword and self.plants[code].usina_modificada
        ]

    def changed(self, code: int, keyword: str, date: datetime, otherwise: float) -> float:
        return in_force(
            (
                (datetime(year, month, 1), value)
                for month, year, value, *_ in self.changes(code, keyword)
            ),
            date,
            otherwise,
        )

    def test_settings(self) -> None:
        general, horizon = self.read("Dger"), self.config["horizon"]
        tail, weight = self.read("Cvar").valores_constantes
        for ours, theirs in [
            (horizon["start_year"], self.months[0].year),
            (horizon["start_month"], self.months[0].month),
            (horizon["months"], len(self.months)),
            (horizon["post_study_months"], 12 * general.num_anos_pos_estudo),
            (horizon["annual_discount"], 100 / (100 + general.taxa_de_desconto)),
            (self.config["inflows"]["openings"], general.num_aberturas),
            (self.config["simulation"]["samples"], general.num_series_sinteticas),
            (self.config["risk"]["tail"], tail / 100),
            (self.config["risk"]["weight"], weight / 100),
        ]:
            self.same(ours, theirs)

    def test_blocks_demand_and_deficit(self) -> None:
        shares = self.totals("Patamar", "duracao_mensal_patamares", "data", "patamar")
        self.same_series(
            self.system["hours_per_block"],
            "hours_per_block",
            lambda date, block: 730 * shares[date, block],
        )
        loads = self.totals("Sistema", "mercado_energia", "codigo_submercado", "data")
        added = self.totals("Cadic", "cargas", "codigo_submercado", "data")
        factors = self.totals("Patamar", "carga_patamares", "codigo_submercado", "data", "patamar")
        for code, name in self.nodes.items():
            self.same_series(
                self.system["nodes"][name]["demand_mw"],
                name,
                lambda date, block: (
                    (loads[code, date] + added[code, date]) * factors[code, date, block]
                ),
            )
        tiers = [
            row
            for row in self.rows("Sistema", "custo_deficit")
            if not row.ficticio and row.patamar_deficit == 1
        ]
        for ours, theirs in zip(self.system["shedding"], tiers, strict=True):
            self.assertEqual(
                (ours["node"], ours["price_per_mwh"], ours["max_share"]),
                (theirs.nome_submercado, theirs.custo, theirs.corte),
            )

    def test_undispatched_output(self) -> None:
        key = ("codigo_submercado", "indice_bloco", "data")
        factors = self.totals("Patamar", "usinas_nao_simuladas", *key, "patamar")
        theirs: dict[tuple[str, datetime, int], float] = defaultdict(float)
        for row in self.rows("Sistema", "geracao_usinas_nao_simuladas"):
            for block in BLOCKS:
                factor = factors.get((*(getattr(row, name) for name in key), block), 1)
                theirs[self.nodes[row.codigo_submercado], row.data, block] += row.valor * factor
        for (node, date, block), mw in theirs.items():
            if date in self.months:
                self.same(
                    sum(
                        self.at(own["output_mw"], name, date, block)
                        for name, own in self.system["fixed_stations"].items()
                        if own["node"] == node
                    ),
                    mw,
                    node,
                    date,
                )

    def test_lines_and_their_groups(self) -> None:
        ends = ("submercado_de", "submercado_para")
        limits = self.totals("Sistema", "limites_intercambio", *ends, "sentido", "data")
        factors = self.totals("Patamar", "intercambio_patamares", *ends, "data", "patamar")
        codes = {name: code for code, name in self.nodes.items()}
        self.assertEqual(len(self.system["lines"]), len({key[:3] for key in limits}))
        for line in self.system["lines"]:
            a, b = codes[line["from"]], codes[line["to"]]
            self.same_series(
                line["capacity_mw"],
                f"{line['from']} to {line['to']}",
                lambda date, block: (
                    (limits[a, b, 0, date] + limits[b, a, 1, date]) * factors[a, b, date, block]
                ),
            )
        for row in self.rows("Agrint", "limites_agrupamentos"):
            name = f"interchange group {row.agrupamento}"
            for date in (date for date in self.months if holds(row, date) and row.valor >= 0):
                group = self.system["constraints"][name]
                self.same(self.at(group["at_most"], name, date, row.patamar), row.valor, name, date)
                self.assertEqual(
                    [(term["of"], term.get("times", 1)) for term in group["terms"]],
                    [
                        (
                            f"{self.nodes[own.submercado_de]} to {self.nodes[own.submercado_para]}",
                            own.coeficiente,
                        )
                        for own in self.rows("Agrint", "agrupamentos")
                        if own.agrupamento == row.agrupamento
                    ],
                )

    def test_thermal_plants(self) -> None:
        def by_code(kind: str, table: str) -> dict[int, list[Any]]:
            grouped = defaultdict(list)
            for row in self.rows(kind, table):
                grouped[row.codigo_usina].append(row)
            return grouped

        ratings, changes = by_code("Term", "usinas"), by_code("Expt", "expansoes")
        outages = by_code("Manutt", "manutencoes")
        costs, dated_costs = by_code("Clast", "usinas"), by_code("Clast", "modificacoes")
        scheduled_years = self.read("Dger").num_anos_manutencao_utes
        plants = [row for row in self.rows("Conft", "usinas") if row.usina_existente != "NC"]
        for plant, (name, ours) in zip(
            plants, self.system["thermal_stations"].items(), strict=True
        ):
            self.assertTrue(name.startswith(plant.nome_usina))
            self.assertEqual(ours["node"], self.nodes[plant.submercado])
            for date in self.months:
                year, exists = date.year - self.months[0].year, plant.usina_existente == "EX"
                is_scheduled = year < scheduled_years
                rating = ratings[plant.codigo_usina][12 if year else date.month - 1]
                own = {
                    "POTEF": exists * rating.potencia_instalada,
                    "GTMIN": exists * rating.geracao_minima,
                    "FCMAX": rating.fator_capacidade_maximo,
                    "TEIFT": rating.teif,
                    "IPTER": 0 if is_scheduled else rating.indisponibilidade_programada,
                }
                own.update(
                    (row.tipo, row.modificacao)
                    for row in changes[plant.codigo_usina]
                    if holds(row, date)
                )
                lost_mw_days = sum(
                    row.potencia
                    for row in outages[plant.codigo_usina]
                    if is_scheduled
                    for day in range(row.duracao)
                    if (row.data_inicio + timedelta(day)).replace(day=1) == date
                )
                most_mw = (
                    max(
                        own["POTEF"] - lost_mw_days / calendar.monthrange(date.year, date.month)[1],
                        0,
                    )
                    * own["FCMAX"]
                    * (100 - own["TEIFT"])
                    * (100 - own["IPTER"])
                    / 1e6
                )
                cost = [
                    costs[plant.classe][year].valor,
                    *(row.custo for row in dated_costs[plant.classe] if holds(row, date)),
                ][-1]
                for key, value in [
                    ("capacity_mw", most_mw),
                    ("min_mw", min(own["GTMIN"], most_mw)),
                    ("om_cost_per_mwh", cost),
                ]:
                    self.same(self.at(ours.get(key, 0), name, date), value, name, key, date)

    def test_committed_output(self) -> None:
        shares = self.totals("Patamar", "duracao_mensal_patamares", "data", "patamar")
        mw = self.totals("Adterm", "despachos", "nome_usina", "lag", "patamar")
        self.assertEqual(
            [own["station"] for own in self.system["commitments"]],
            list(dict.fromkeys(name for name, _, _ in mw)),
        )
        for own in self.system["commitments"]:
            name = own["station"]
            plant = self.system["thermal_stations"][name]
            self.same(own["notice_months"], max(lag for other, lag, _ in mw if other == name))
            for lag, date in enumerate(self.months[: own["notice_months"]], 1):
                mean = sum(mw[name, lag, b] * shares[date, b] for b in BLOCKS) / sum(
                    shares[date, b] for b in BLOCKS
                )
                least, most = (
                    self.at(plant.get(key, 0), name, date) for key in ("min_mw", "capacity_mw")
                )
                self.same(
                    self.at(own["committed_mw"], name, date),
                    min(max(mean, least), most),
                    name,
                    date,
                )

    def registry(self, code: int) -> Any:
        return self.read("Hidr").cadastro.loc[code]

    def test_reservoirs(self) -> None:
        for code, plant in self.plants.items():
            own, name = self.registry(code), plant.nome_usina
            least, most = own.volume_minimo, own.volume_maximo
            for value, unit in self.changes(code, "VOLMIN"):
                least = least + (most - least) * value / 100 if "%" in unit else value
            for value, unit in self.changes(code, "VOLMAX"):
                most = least + (most - least) * value / 100 if "%" in unit else value
            stores = own.tipo_regulacao == "M" and most > least and plant.usina_existente != "NC"
            self.assertEqual(name in self.system["reservoirs"], stores, name)
            if not stores or plant.usina_existente == "NE":
                continue
            lake, live = self.system["reservoirs"][name], most - least
            self.same(lake["initial_mm3"], live * plant.volume_inicial_percentual / 100, name)
            self.same_series(
                lake["max_mm3"],
                name,
                lambda date, _: live * self.changed(code, "VMAXT", date, 100) / 100,
            )
            self.same_series(
                lake.get("min_mm3", 0),
                name,
                lambda date, _: live * self.changed(code, "VMINT", date, 0) / 100,
            )
            if "evaporation_mm" in lake:
                depths = own.filter(like="evaporacao").tolist()
                self.same_series(
                    lake["evaporation_mm"], name, lambda date, _: depths[date.month - 1]
                )
            for point in lake.get("levels", [])[:1]:
                self.same(
                    point["level_m"],
                    sum(own[f"a{k}_volume_cota"] * least**k for k in range(5)),
                    name,
                )

    def test_hydro_stations(self) -> None:
        rees = {row.codigo: self.nodes[row.submercado] for row in self.rows("Ree", "rees")}
        minimums = self.rows("Ghmin", "geracoes")
        for code, plant in self.plants.items():
            own, name = self.registry(code), plant.nome_usina
            ours = self.system["hydro_stations"].get(name)
            if ours is None or plant.usina_existente != "EX":
                continue
            sets = [[own.numero_conjuntos_maquinas], *self.changes(code, "NUMCNJ")][-1][0]
            machines = {k: own[f"maquinas_conjunto_{k}"] for k in range(1, 6)}
            machines.update((k, count) for count, k in self.changes(code, "NUMMAQ"))
            mw, cumecs = (
                (1 - own.teif / 100)
                * (1 - own.ip / 100)
                * sum(machines[k] * own[f"{what}_nominal_conjunto_{k}"] for k in range(1, sets + 1))
                for what in ("potencia", "vazao")
            )
            self.assertEqual(ours["node"], rees[plant.ree])
            self.same(ours["capacity_mw"], mw, name)
            self.same(ours["max_release_cumecs"], cumecs, name)
            if plant.codigo_usina_jusante in self.plants:
                self.assertEqual(ours["to"], self.plants[plant.codigo_usina_jusante].nome_usina)
            if "tailwater_m" in ours:
                self.same(ours["tailwater_m"], own.canal_fuga_medio, name)
                self.same(
                    1000 * ours.get("mw_per_cumec_per_m", 0.009),
                    1000 * own.produtibilidade_especifica,
                    name,
                )
                self.same(
                    ours.get("head_loss_m", 0)
                    if own.tipo_perda == 2
                    else 100 * ours.get("head_loss_share", 0),
                    own.perdas,
                    name,
                )
            usual = [[own.vazao_minima_historica], *self.changes(code, "VAZMIN")][-1][0]
            self.same_series(
                ours.get("min_outflow_cumecs", 0),
                name,
                lambda date, _: self.changed(code, "VAZMINT", date, usual),
            )
            steps = [row for row in minimums if row.codigo_usina == code and is_given(row.data)]
            self.same_series(
                ours.get("min_mw", 0),
                name,
                lambda date, block: min(
                    mw,
                    in_force(
                        ((row.data, row.geracao) for row in steps if row.patamar in (0, block)),
                        date,
                        0,
                    ),
                ),
            )

    def test_new_plants(self) -> None:
        fillings = {own["place"]: own for own in self.system["fillings"]}
        for row in self.rows("Exph", "expansoes"):
            if row.codigo_usina not in self.plants:
                continue
            name = self.plants[row.codigo_usina].nome_usina
            if is_given(row.data_inicio_enchimento):
                first = row.data_inicio_enchimento
                self.assertEqual(fillings.pop(name)["first_month"], f"{first.year}-{first.month}")
            elif row.data_entrada_operacao in self.months[1:]:
                own, date = self.registry(row.codigo_usina), row.data_entrada_operacao
                added_mw = sum(
                    unit.potencia_instalada
                    for unit in self.rows("Exph", "expansoes")
                    if (unit.codigo_usina, unit.data_entrada_operacao) == (row.codigo_usina, date)
                )
                now, before = (
                    self.at(self.system["hydro_stations"][name]["capacity_mw"], name, month)
                    for month in (date, self.months[self.months.index(date) - 1])
                )
                self.same(
                    now - before, added_mw * (1 - own.teif / 100) * (1 - own.ip / 100), name, date
                )
        self.assertFalse(fillings)

    def test_withdrawals(self) -> None:
        flows = self.totals("Dsvagua", "desvios", "codigo_usina", "data")
        for code, plant in self.plants.items():
            ours = self.system["withdrawals"].get(plant.nome_usina, {"cumecs": 0})
            self.same_series(ours["cumecs"], plant.nome_usina, lambda date, _: -flows[code, date])

    def test_electrical_limits_and_storage_curves(self) -> None:
        for row in self.rows("Re", "restricoes"):
            name = f"electrical limit {row.conjunto}"
            ours = self.system["constraints"][name]
            self.assertEqual(
                [term["of"] for term in ours["terms"]],
                [
                    self.plants[own.codigo_usina].nome_usina
                    for own in self.rows("Re", "usinas_conjuntos")
                    if own.conjunto == row.conjunto
                ],
            )
            for date in self.months:
                if (
                    (row.ano_inicio, row.mes_inicio)
                    <= (date.year, date.month)
                    <= (row.ano_fim, row.mes_fim)
                ):
                    self.same(
                        self.at(ours["at_most"], name, date, row.patamar or 1),
                        row.restricao,
                        name,
                        date,
                    )
        rees = {row.codigo: f"REE {row.nome}" for row in self.rows("Ree", "rees")}
        penalties = {
            row.codigo_ree: row.penalidade for row in self.rows("Curva", "custos_penalidades")
        }
        for row in self.rows("Curva", "curva_seguranca"):
            if row.data in self.months and row.valor > 0:
                name = rees[row.codigo_ree]
                group = self.system["reservoir_groups"][name]
                self.same(
                    self.at(group["min_share"], name, row.data), row.valor / 100, name, row.data
                )
                self.same(group["below_min_penalty_per_mwh"], penalties[row.codigo_ree], name)

    def test_recorded_and_recent_inflows(self) -> None:
        gauges = {plant.nome_usina: plant.posto for plant in self.plants.values()}
        above = defaultdict(list)
        for way in [*self.system["hydro_stations"].values(), *self.system["arcs"]]:
            above[way["to"]].append(gauges[way["from"]])

        def compare(row: dict[str, str], total_cumecs: Callable[[int], Any]) -> None:
            for name in row.keys() - {"year", "month"}:
                own = total_cumecs(gauges[name]) - sum(map(total_cumecs, above[name]))
                self.same(row[name], max(own, 0), name, row["year"], row["month"])

        record = self.read("Vazoes").vazoes.to_numpy().tolist()
        first_year = self.read("Dger").ano_inicial_historico
        for (year, month, _), row in self.tables["system-inflows.csv"].items():
            compare(row, lambda gauge: record[12 * (year - first_year) + month - 1][gauge - 1])
        recent = self.totals("Vazpast", "tendencia", "codigo_posto", "mes")
        for (_, month, _), row in self.tables["latest-inflows.csv"].items():
            compare(row, lambda gauge: recent[gauge, month])


class Deck2018(Deck2023):
    folder = DATA / "newave-2018"


if __name__ == "__main__":
    missing = [f"the data set {deck.folder.name}" for deck in (Deck2023, Deck2018)
               if not deck.folder.is_dir()]
    if not importlib.util.find_spec("inewave"):
        missing.append("inewave")
    if missing:
        print("This test needs", missing[0])
        sys.exit(1 if "CI" in os.environ else SKIPPED)
    unittest.main(argv=sys.argv[:1])
