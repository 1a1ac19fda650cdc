"""A study gives what the commands give."""

import ast
import os
import pickle
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import drsddp
from cases import (NZ, TWO_RESERVOIRS, run_program, shared_data, short_nz, two_reservoirs,
                   two_reservoirs_cost, with_little_spill)


def train_by_command(output: str, iterations: int, *more: str) -> bytes:
    run_program("train", NZ, "--radius", "1/m", "--iterations", iterations, "--output", output,
                "--set", "horizon.weeks=6", "--set", "training.gap_paths=2", *more)
    return Path(output, "cuts.csv").read_bytes()


def test_python_and_the_command_make_the_same_cuts_and_resume_each_other() -> None:
    whole = train_by_command("whole", 6)
    assert (short_nz("python").train().folder / "cuts.csv").read_bytes() == whole

    short_nz("python first", 3).train()
    assert train_by_command("python first", 6, "--resume") == whole

    assert train_by_command("command first", 3) != whole
    seen: list[drsddp.Progress] = []
    resumed = short_nz("command first").train(resume=True, callback=seen.append)
    assert (resumed.folder / "cuts.csv").read_bytes() == whole
    assert [(each.done, each.total) for each in seen] == [(4, 6), (5, 6), (6, 6)]
    assert seen[-1].lower_bound == resumed.lower_bound


def test_an_unsettled_policy_warns_in_pythons_terms_and_the_advice_settles_it() -> None:
    with pytest.warns(drsddp.InputWarning, match="not settled") as caught:
        assert short_nz("out", 2).train().converged is False
    advice = re.search(r"train\(resume=True\) .* iterations=(\d+) and set=({.*})\.$",
                       str(caught[-1].message))
    assert advice is not None
    study = short_nz("out", int(advice[1]), **ast.literal_eval(advice[2]))
    assert study.train(resume=True).converged is True
    values = study.water_values(steps=[1, 3], typical=True)["reservoirs"]
    assert list(values["step"].unique()) == [1, 3]
    assert values["storage_mm3"].equals(values["typical_mm3"])


def test_every_table_equals_the_commands_file() -> None:
    study = drsddp.Study(TWO_RESERVOIRS, output="python")
    policy = study.train()
    for command in ("train", "simulate", "water-values"):
        run_program(command, TWO_RESERVOIRS, "--output", "command")
    for folder, tables in [("simulation", study.simulate(policy)),
                           ("water-values", study.water_values(policy))]:
        files = sorted(Path("command", folder).glob("*.csv"))
        assert list(tables) == [file.stem for file in files]
        for file in files:
            assert tables[file.stem].to_csv(index=False) == pd.read_csv(
                file, float_precision="round_trip").to_csv(index=False)
    assert study.report().read_text().lower().startswith("<!doctype html")


def test_bounds_and_a_sweep_meet_the_derived_costs() -> None:
    study = drsddp.Study(TWO_RESERVOIRS, radius=0.2, output="out")
    assert study.train().upper_bound is None
    bounded = study.bound(points=50)
    assert bounded.lower_bound == approx(two_reservoirs_cost(0.2))
    assert bounded.upper_bound == approx(two_reservoirs_cost(0.2))
    sweep = study.sweep([0.05, "1/5"])
    assert list(sweep["lower_bound"]) == approx([two_reservoirs_cost(r) for r in (0, 0.05, 0.2)])


@pytest.mark.filterwarnings("ignore::drsddp.InputWarning")
def test_a_jade_folder_trains_as_its_run_file_does() -> None:
    folder = shared_data("nz-2008")
    run_program("train", folder / "run.csv", "--iterations", 2, "--set", "horizon.weeks=3",
                "--set", "training.gap_paths=0", "--output", "command")
    drsddp.Study(folder, iterations=2, output="python",
                 set={"horizon.weeks": 3, "training.gap_paths": 0}).train()
    assert Path("python/cuts.csv").read_bytes() == Path("command/cuts.csv").read_bytes()


def test_results_outlive_their_study_their_folder_and_a_pickle() -> None:
    study = drsddp.Study(two_reservoirs())
    policy = study.train()
    simulation = study.simulate()
    robust = drsddp.Study(two_reservoirs(), radius=0.2)
    with pytest.raises(drsddp.InputError, match="force=True"):
        robust.train()
    robust.train(force=True)
    # With 20 MW of gas in week 1, 2003 needs 50 of gas and 85 of diesel; with 50 MW, 55 of diesel.
    neutral_costs = [168 * (80 * 70 + 140 * 85), 168 * 80 * 20]
    assert list(robust.simulate().costs["total_cost"]) == approx([168 * (80 * 100 + 140 * 55),
                                                                  168 * 80 * 50])
    assert list(study.simulate(policy).costs["total_cost"]) == approx(neutral_costs)
    del study, robust
    shutil.rmtree("results")
    for kept_policy, kept in [(policy, simulation)] * 2:
        kept_policy, kept = pickle.loads(pickle.dumps((kept_policy, kept)))
        assert list(kept.costs["total_cost"]) == approx(neutral_costs)
        assert kept_policy.cost_to_go() == policy.cost_to_go() == approx(two_reservoirs_cost(0))


def test_a_change_of_directory_moves_nothing() -> None:
    shutil.copy(TWO_RESERVOIRS.parents[1] / "data/two-reservoirs.yaml", "system.yaml")
    study = drsddp.Study({**two_reservoirs(), "system": "system.yaml"}, output="it's: 1.0")
    home = Path.cwd()
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    assert study.train().folder == study.output == home / "it's: 1.0"
    assert not os.listdir()


def test_sequences_with_no_solution_raise_with_the_rest() -> None:
    sequences = pd.DataFrame({"sequence": ["flood", "flood", "wet", "wet"], "step": [1, 2, 1, 2],
                              "Upper": [20, 5000, 20, 120]})
    study = drsddp.Study(with_little_spill(), set={"simulation": {"sequences": sequences}})
    study.train()
    with pytest.raises(drsddp.SolveError, match="flood") as caught:
        study.simulate()
    assert list(caught.value.results.failed["sequence"]) == ["flood"]
    assert list(caught.value.results.costs["total_cost"]) == approx([168 * 80 * 20])


def test_reprs_are_readable_and_keep_users_text_as_text() -> None:
    study = drsddp.Study(TWO_RESERVOIRS, output="<b>")
    policy = study.train()
    assert "2 weeks from 2025 week 1" in repr(study)
    assert "1,428,000.00" in repr(policy)
    assert "&lt;b&gt;" in policy._repr_html_() and "<b>" not in policy._repr_html_()
    simulation = study.simulate()
    assert "out of sample" in repr(simulation) and "costs" in dir(simulation)
    with pytest.raises(AttributeError, match="only about, "):
        simulation.cost
