"""Results as DataFrames."""

from __future__ import annotations

import html
import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core

if TYPE_CHECKING:
    from pandas import DataFrame

# A name stays text even if it looks like a number.
_NAME_COLUMNS = ("block", "case", "currency", "name", "nodes", "owner", "policy_fingerprint",
                 "radius_label", *_core.name_columns())
# These hold years or numbers, unless the sequences are the user's own.
_SEQUENCE_COLUMNS = ("sequence", "worst_sequence")

Source = bytes | dict[str, list[Any]]
"""A CSV file's bytes, or lists by column."""


def frame_of(source: Source, currency: str = "", named_sequences: bool = False) -> DataFrame:
    # Training needs no pandas, which is also slow to import.
    import pandas

    if isinstance(source, bytes):
        names = _NAME_COLUMNS + (_SEQUENCE_COLUMNS if named_sequences else ())
        frame = pandas.read_csv(io.BytesIO(source), float_precision="round_trip", low_memory=False,
                                keep_default_na=False, na_values=[""],
                                dtype=dict.fromkeys(names, str))
        for name in frame.select_dtypes(exclude="number"):
            guarded = {cell: _core.text_in_cell(cell) for cell in frame[name].dropna().unique()
                       if str(cell).startswith("'")}
            if guarded:
                frame[name] = frame[name].map(lambda cell: guarded.get(cell, cell))
    else:
        frame = pandas.DataFrame(source)
    frame.attrs["currency"] = currency
    return frame


def has_named_sequences(about: Source | None) -> bool:
    """From a simulation's about.csv."""
    return about is not None and list(frame_of(about).get("source", ())) == ["user"]


def files_in(folder: str) -> dict[str, Source]:
    """Read at once, since a later run replaces them."""
    return {file.stem: file.read_bytes() for file in sorted(Path(folder).glob("*.csv"))}


class Shown:
    """Shows labelled facts, as text or as a notebook's table."""

    def _facts(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        facts = self._facts()
        width = max(len(label) for label, _ in facts)
        lines = (f"  {label:{width}}  {fact}" for label, fact in facts)
        return "\n".join([type(self).__name__, *lines])

    def _repr_html_(self) -> str:
        # A notebook would take text between two dollar signs for mathematics.
        def cell(tag: str, words: str) -> str:
            escaped = html.escape(words).replace("$", "<span>$</span>")
            return f'<{tag} style="text-align: left">{escaped}</{tag}>'

        rows = "".join(f"<tr>{cell('th', label)}{cell('td', fact)}</tr>"
                       for label, fact in self._facts())
        return f"<table><caption>{type(self).__name__}</caption>{rows}</table>"


class CaseSummary(Shown):
    """A valid case in a screenful. `facts` holds its lines by label, for people to read."""

    def __init__(self, facts: list[tuple[str, str]]) -> None:
        self._lines = facts
        self.facts = dict(facts)

    def _facts(self) -> list[tuple[str, str]]:
        return self._lines


class Tables(Shown):
    """DataFrames by the names of their CSV files: `tables.costs`, or `tables["costs"]`.

    Iterating gives the names. They stay as they are whatever later happens to the files.
    """

    def __init__(self, title: str, sources: Mapping[str, Source], currency: str) -> None:
        self._title = title
        self._sources = sources
        self._currency = currency
        self._frames: dict[str, DataFrame] = {}

    def __getitem__(self, name: str) -> DataFrame:
        if name not in self._sources:
            raise KeyError(f"there is no table {name!r}, only {', '.join(self)}")
        if name not in self._frames:
            self._frames[name] = frame_of(self._sources[name], self._currency,
                                          has_named_sequences(self._sources.get("about")))
        return self._frames[name]

    def __getattr__(self, name: str) -> DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._sources:
            raise AttributeError(f"there is no table {name!r}, only {', '.join(self)}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def _facts(self) -> list[tuple[str, str]]:
        return [("About", self._title), ("Tables", ", ".join(self))]


class Outlook(Tables):
    """The tables of outlook/.

    `simulation` has those of its sequences from today, and `report` is its page.
    """

    def __init__(self, output: Path, currency: str) -> None:
        super().__init__("Today's water values, dispatch and prices",
                         files_in(str(output / "outlook")), currency)
        self.simulation = Tables("Sequences from today's conditions",
                                 files_in(str(output / "simulation")), currency)
        self.report = output / "report.html"


class Tuning(Tables):
    """The tables `radii`, `years` and `choice` of a cross-validation, and what it chose.

    `verdict` says whether the data can tell the choices apart. `config` is a file with the choice
    in it, fit for `Study`.
    """

    def __init__(self, verdict: str, sources: Mapping[str, Source], currency: str,
                 config: Path) -> None:
        super().__init__(verdict, sources, currency)
        self.verdict = verdict
        self.config = config

    @property
    def radius(self) -> str:
        """The best radius as a config writes it, such as "2/m"."""
        return str(self["choice"]["radius_label"].iloc[0])

    @property
    def model(self) -> str:
        """The best inflow model."""
        return str(self["choice"]["model"].iloc[0])
