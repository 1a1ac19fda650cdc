"""A study's trained policy."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import integer, named_numbers
from ._inputs import Inputs
from ._listener import Listener
from ._results import Shown, Tables, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame

_MANIFEST = "policy.json"
_FILES = (_MANIFEST, "cuts.csv", "summary.json", "log.csv")


class Policy(Shown):
    """A trained policy, from `Study.train` or `Study.policy`.

    It is a copy of what `folder` held, so it stays the same if that is trained again or removed.
    `summary` holds all of summary.json.

    Its methods take `storage` at the start of `step`, by reservoir, in Mm3, or in GWh for a
    reservoir of energy. In step 1 whatever is left out is as the study starts. In a later step
    all the water must be given, and an inflow memory is the usual one. Money is that step's.
    Answers rest on the trained cuts, so at storages that training never reached a water value
    can be far too low. `Study.water_values` adds cuts there first.
    """

    def __init__(self, folder: Path, inputs: Inputs, currency: str) -> None:
        with Listener() as listener:
            self._caveats = _core.policy_caveats(os.fsencode(folder), listener)
        self._files = {name: (folder / name).read_bytes() for name in _FILES}
        self._inputs = inputs
        self._currency = currency
        self._loaded: _core.PolicyQueries | None = None
        self.folder = folder
        self.summary: dict[str, Any] = json.loads(self._files["summary.json"])

    @property
    def lower_bound(self) -> float:
        """A lower bound on the robust optimum."""
        return float(self.summary["lower_bound"])

    @property
    def upper_bound(self) -> float | None:
        """The certified upper bound, once `Study.bound` has found one."""
        return self.summary.get("upper_bound")

    @property
    def converged(self) -> bool | None:
        """Whether the gap estimate met its target; None if there is no estimate."""
        return self.summary.get("converged")

    @property
    def iterations(self) -> int:
        """In all, counting those before a resume."""
        return int(self.summary["iterations"])

    @property
    def log(self) -> DataFrame:
        """log.csv: a row for each iteration."""
        return frame_of(self._files["log.csv"], self._currency)

    @property
    def cuts(self) -> DataFrame:
        """cuts.csv: a row for each cut."""
        return frame_of(self._files["cuts.csv"], self._currency)

    def cost_to_go(self, storage: Mapping[str, float] | None = None, *, step: int = 1) -> float:
        """A lower bound on the risk-adjusted cost from `step` on, before its inflow is seen."""
        return self._values(storage, step)[0]

    def water_values(self, storage: Mapping[str, float] | None = None, *,
                     step: int = 1) -> DataFrame:
        """A row for each reservoir: the fall in `cost_to_go` per extra unit stored in it."""
        return frame_of(self._values(storage, step)[1], self._currency)

    def decide(self, storage: Mapping[str, float] | None = None,
               inflow: Mapping[str, float] | None = None, *, step: int = 1) -> Tables:
        """What to do in `step`, given each catchment's inflow in cumecs (or MW, for energy).

        The tables are that step's rows of a simulation's, and `totals`. In a known first stage,
        inflows that are left out are the recorded ones.
        """
        given = (integer("step", step), named_numbers("storage", storage),
                 named_numbers("inflow", inflow))
        with Listener() as listener:
            tables = self._queries().decide(*given, listener)
        return Tables(f"The decisions of step {step}", tables, self._currency)

    def _values(self, storage: Mapping[str, float] | None,
                step: int) -> tuple[float, dict[str, list[Any]]]:
        given = (integer("step", step), named_numbers("storage", storage))
        with Listener() as listener:
            return self._queries().values(*given, listener)

    def _queries(self) -> _core.PolicyQueries:
        if self._loaded is None:
            with self._on_disk() as folder, self._inputs.request() as request:
                self._loaded = _core.load_policy(request, os.fsencode(folder))
        return self._loaded

    @contextmanager
    def _on_disk(self) -> Iterator[Path]:
        """Its own folder, unless that now holds another policy or none."""
        is_current = False
        with suppress(OSError):
            is_current = (self.folder / _MANIFEST).read_bytes() == self._files[_MANIFEST]
        if is_current:
            yield self.folder
            return
        with tempfile.TemporaryDirectory(prefix="drsddp-policy-") as copy:
            for name, content in self._files.items():
                Path(copy, name).write_bytes(content)
            yield Path(copy)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_loaded": None}

    def _facts(self) -> list[tuple[str, str]]:
        amounts = [("Lower bound", self.lower_bound), ("Upper bound", self.upper_bound),
                   ("Gap estimate", self.summary.get("gap_estimate"))]
        return [*((label, f"{amount:,.2f} {self._currency}") for label, amount in amounts
                  if amount is not None),
                ("Iterations", f"{self.iterations} (stop reason: {self.summary['stop_reason']})"),
                ("Folder", str(self.folder)),
                *(("Caution", caveat) for caveat in self._caveats)]
