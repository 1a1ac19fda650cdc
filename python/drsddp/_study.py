"""A config and its overrides, with a method for each command."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _core
from ._arguments import optional_integer, text, wrong_type
from ._errors import InputError, SolveError
from ._inputs import Inputs, Request
from ._listener import Callback, Listener
from ._policy import Policy
from ._results import (CaseSummary, Outlook, Shown, Tables, Tuning, files_in, frame_of,
                       has_named_sequences)

if TYPE_CHECKING:
    from pandas import DataFrame

PathLike = str | os.PathLike[str]
Results = TypeVar("Results")


class Study(Shown):
    """A case to train and simulate. Each method does what the command of its name does.

    `config` is a config file, a JADE folder or run file, or a dictionary with a config's keys.
    In a dictionary, `system` may be a dictionary too, and a DataFrame may stand for any CSV file.
    The keywords are the command line's: `set` replaces keys, as in {"horizon.weeks": 26}, and
    `quiet` hides the progress bar. Paths are from the current directory.

    Dictionaries and frames are copied now, and files are read again by every method. Faults raise
    InputError, which lists them all. A `callback` is given a `Progress`. Whatever it raises stops
    the work as Ctrl-C does, and is raised again.
    """

    def __init__(self, config: PathLike | Mapping[str, Any] = "config.yaml", *,
                 radius: float | str | None = None, iterations: int | None = None,
                 seed: int | None = None, threads: int | None = None,
                 output: PathLike | None = None, set: Mapping[str, Any] | None = None,
                 quiet: bool = False) -> None:
        inputs = self._inputs = _inputs_of(config)
        if set is not None and not isinstance(set, Mapping):
            raise wrong_type("set", "a dictionary", set)
        for key, value in (set or {}).items():
            inputs.override(key, value, "set", f"set[{key!r}]")
        for name, value in {"radius": radius, "iterations": iterations, "seed": seed,
                            "threads": threads, "output": output}.items():
            if value is not None:
                inputs.override(_core.short_forms[f"--{name}"], value, name, name)
        with inputs.request() as request:
            paths, self._currency, stage_word, stages, start = _core.outline(request)
        # A later change of directory must not move them.
        for key, path in paths.items():
            if not os.path.isabs(path):
                inputs.override(key, Path(path), "set", key)
        self._output = Path(paths["output"]).absolute()
        self._quiet = quiet
        self._outline = [
            ("Config", "a dictionary" if isinstance(config, Mapping) else os.fspath(config)),
            ("Horizon", f"{stages} {stage_word}{'s' * (stages != 1)} from {start}")]

    @property
    def output(self) -> Path:
        """The folder for the policy and all results."""
        return self._output

    def validate(self) -> CaseSummary:
        """Checks all that training and simulation start from, and writes nothing."""
        with self._inputs.request() as request:
            facts = _core.validate(request)
        return CaseSummary([(label, "a dictionary" if self._inputs.wrote(fact) else fact)
                            for label, fact in facts])

    def train(self, *, resume: bool = False, force: bool = False,
              callback: Callback | None = None) -> Policy:
        """Trains a policy into `output`.

        `resume` goes on from the run there, and `force` replaces a run that had other settings.
        Ctrl-C saves the policy so far, which `policy()` then gives.
        """
        with self._writing(callback) as request:
            _core.train(request, bool(resume), bool(force))
        return self.policy()

    def policy(self, folder: PathLike | None = None) -> Policy:
        """The policy that is stored in `folder`, by default in `output`."""
        place = self.output if folder is None else Path(folder).expanduser().absolute()
        return Policy(place, self._inputs, self._currency)

    def bound(self, *, points: int | None = None, callback: Callback | None = None) -> Policy:
        """The policy in `output`, with an `upper_bound` certified on so many points a stage."""
        with self._writing(callback) as request:
            _core.bound(request, optional_integer("points", points))
        return self.policy()

    def simulate(self, policy: Policy | PathLike | None = None, *,
                 callback: Callback | None = None) -> Tables:
        """Follows a policy, by default that in `output`, and gives the tables of simulation/."""
        with _folder_of(policy) as folder, self._writing(callback) as request:
            (place, failure), sequences = _core.simulate(request, folder)
        return _unless_failed(Tables(sequences, files_in(place), self._currency), failure)

    def water_values(self, policy: Policy | PathLike | None = None, *, points: int | None = None,
                     steps: str | Iterable[int] | None = None, typical: bool = False,
                     callback: Callback | None = None) -> Tables:
        """The tables of water-values/, at so many levels of storage or only the `typical` one.

        `steps` count from 1, and by default are all of them.
        """
        chosen = "" if steps is None else _listed("steps", steps)
        with _folder_of(policy) as folder, self._writing(callback) as request:
            place = _core.water_values(request, folder, optional_integer("points", points), chosen,
                                       bool(typical))
        return Tables("Water values by step and storage", files_in(place), self._currency)

    def outlook(self, previous: PathLike | None = None, *, force: bool = False,
                callback: Callback | None = None) -> Outlook:
        """Trains a settled policy into `output`, and says what it makes of today.

        `previous` is the output folder of the last outlook, to start from and to compare with.
        """
        if not isinstance(previous, (str, os.PathLike, type(None))):
            raise wrong_type("previous", "a folder", previous)
        with _folder_of(previous) as folder, self._writing(callback) as request:
            _, failure = _core.outlook(request, folder, bool(force))
        return _unless_failed(Outlook(self.output, self._currency), failure)

    def risk_curves(self, policy: Policy | PathLike | None = None, *,
                    levels: str | Iterable[float] | None = None,
                    nodes: str | Iterable[str] | None = None, window: int | None = None,
                    paths: int | None = None, save_water: bool = False,
                    callback: Callback | None = None) -> Tables:
        """The tables of risk-curves/: the stored energy at each of the chances in `levels`."""
        with _folder_of(policy) as folder, self._writing(callback) as request:
            place = _core.risk_curves(
                request, folder, "" if levels is None else _listed("levels", levels),
                "" if nodes is None else _listed("nodes", nodes),
                optional_integer("window", window), optional_integer("paths", paths),
                bool(save_water))
        return Tables("Stored energy by step and chance of shortage", files_in(place),
                      self._currency)

    def compare(self, *, force: bool = False, callback: Callback | None = None) -> DataFrame:
        """Trains and simulates the base and each of its `cases`, and gives compare.csv."""
        with self._writing(callback) as request:
            file, failure = _core.compare(request, bool(force))
        return self._comparison(file, failure)

    def sweep(self, radii: str | Iterable[float | str], *, force: bool = False,
              callback: Callback | None = None) -> DataFrame:
        """Trains and simulates at radius 0 and each of `radii`, and gives sweep.csv."""
        with self._writing(callback) as request:
            file, failure = _core.sweep(request, _listed("radii", radii), bool(force))
        return self._comparison(file, failure)

    def tune(self, radii: str | Iterable[float | str] | None = None, *,
             models: str | Iterable[str] | None = None, folds: int | None = None,
             objective: str = "mean", callback: Callback | None = None) -> Tuning:
        """Chooses a radius, and one of the inflow `models`, by cross-validation over the years.

        `objective` is "mean", "tail" or "shed".
        """
        with self._writing(callback) as request:
            (place, failure), verdict, config = _core.tune(
                request, "" if radii is None else _listed("radii", radii),
                optional_integer("folds", folds), text("objective", objective),
                "" if models is None else _listed("models", models))
        return _unless_failed(Tuning(verdict, files_in(place), self._currency, Path(config)),
                              failure)

    def report(self) -> Path:
        """Writes report.html on what `output` holds, and returns its path."""
        with Listener() as listener:
            return Path(_core.report(os.fsencode(self.output), listener))

    def _comparison(self, file: str, failure: str) -> DataFrame:
        table = Path(file).read_bytes()
        about = Path(file).parent / frame_of(table)["folder"][0] / "simulation" / "about.csv"
        named = about.is_file() and has_named_sequences(about.read_bytes())
        return _unless_failed(frame_of(table, self._currency, named), failure)

    def _writing(self, callback: Callback | None) -> AbstractContextManager[Request]:
        return self._inputs.request(self.output, callback, self._quiet)

    def _facts(self) -> list[tuple[str, str]]:
        return [*self._outline, ("Output", str(self.output))]


def _inputs_of(config: object) -> Inputs:
    if isinstance(config, Mapping):
        inputs = Inputs(None)
        for key, value in {**config, "output": config.get("output") or "results"}.items():
            inputs.override(key, value, "config", f"config[{key!r}]")
        return inputs
    if not isinstance(config, (str, os.PathLike)):
        raise wrong_type("config", "a path or a dictionary", config)
    path = Path(config).expanduser().absolute()
    return Inputs(path / "run.csv" if (path / "run.csv").is_file() else path)


@contextmanager
def _folder_of(policy: Policy | PathLike | None) -> Iterator[bytes]:
    if isinstance(policy, Policy):
        with policy._on_disk() as folder:
            yield os.fsencode(folder)
    elif policy is None or isinstance(policy, (str, os.PathLike)):
        yield b"" if policy is None else os.fsencode(Path(policy).expanduser())
    else:
        raise wrong_type("policy", "a study's Policy or a folder", policy)


def _listed(name: str, items: object) -> str:
    if not isinstance(items, Iterable):
        raise wrong_type(name, "a list", items)
    listed = items if isinstance(items, str) else ",".join(map(str, items))
    if not listed:
        raise InputError([f"{name}: the list is empty. Give at least one."])
    return listed


def _unless_failed(results: Results, failure: str) -> Results:
    if failure:
        raise SolveError(failure, results)
    return results
