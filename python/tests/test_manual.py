"""The manual's code and the example run, and the plots draw the results' own numbers."""

import re
import runpy
from pathlib import Path
from typing import Any

import pytest
from pytest import approx

import drsddp
from cases import SOURCE, run_program, two_reservoirs, two_reservoirs_cost

PAGES = {SOURCE / "README.md", *(SOURCE / "docs").rglob("*.md")}


def prose(page: Path) -> str:
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.S)


def test_the_manual_gives_its_figures() -> None:
    run_program("init", ".", "--example", "two-reservoirs")
    names: dict[str, Any] = {}
    for block in re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.S):
        exec(block, names)
    assert round(names["policy"].lower_bound) == 1_706_484
    assert (names["plan"].lower_bound, names["order"]) == approx((130, 35))


def test_every_link_in_the_manual_leads_somewhere() -> None:
    def anchors(page: Path) -> set[str]:
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
                for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}

    broken, reached = [], {SOURCE / "README.md"}
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page)):
            target = (page.parent / file).resolve() if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
            if page.name == "README.md":
                reached.add(target)
    assert broken == []
    assert PAGES - reached == set()


def test_every_row_of_a_table_in_the_manual_fits_its_header() -> None:
    ragged = [f"{page.name}: {table.splitlines()[0]}"
              for page in PAGES for table in re.findall(r"(?:^\|.*\n)+", prose(page), re.M)
              if len({len(re.findall(r"(?<!\\)\|", row)) for row in table.splitlines()}) > 1]
    assert ragged == []


def test_the_example_trains_the_best_radius_and_draws_it() -> None:
    names = runpy.run_path(str(SOURCE / "examples/choose_radius.py"))
    tuning = names["tuning"]
    best = tuning.radii.sort_values("score").iloc[0]
    assert tuning.radius == best["radius_label"]
    assert names["policy"].summary["radius"] == best["radius"]
    assert drsddp.Study(tuning.config).train().cuts.equals(names["policy"].cuts)
    assert list(names["axes"][0, 0].lines[1].get_ydata()) == list(tuning.radii["difference"])
    assert Path("choose_radius.png").read_bytes().startswith(b"\x89PNG")


def test_plots_hold_the_derived_figures() -> None:
    study = drsddp.Study(two_reservoirs(), radius=0.2)
    bound = drsddp.plot.convergence(study.train()).lines[0].get_ydata()[-1]
    assert bound == approx(two_reservoirs_cost(0.2))
    # 50 MW of gas in week 1 leaves water for 30 MW in week 2.
    simulation = study.simulate()
    assert drsddp.plot.storage(simulation).lines[0].get_ydata()[0] == approx(30 * 0.168)
    # With empty lakes, water replaces diesel in the dry year.
    values = drsddp.plot.water_values(study.water_values(), [2]).lines[0].get_ydata()
    assert values[0] == approx(140 * (0.5 + 0.2 / 2**0.5))
    # That gas costs 30 * 80 in both years, and saves 30 * 140 in one.
    change = drsddp.plot.cost_by_radius(study.sweep([0.2])).lines[1].get_ydata()
    assert list(change) == approx([0, 168 * 30 * (80 - 140 / 2)])
    with pytest.raises(ValueError, match="only Upper, Lower"):
        drsddp.plot.storage(simulation, "Middle")
