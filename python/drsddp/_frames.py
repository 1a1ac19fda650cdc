"""What pandas objects stand for: tables, lists and mappings. No index is lost on the way."""

import numbers
import sys
import warnings
from typing import Any

from . import _core
from ._errors import InputError, InputWarning

_STAGE_COLUMNS = {"week", "month", "semana", "mes", "m\u00eas"}
_YEAR_COLUMNS = {"year", "ano", "a\u00f1o"}
_OTHER_KEY_COLUMNS = {"date", "datetime", "timestamp", "data", "fecha", "step", "outcome"}
_LIKELY_YEARS = range(1800, 2200)


def is_pandas(value: object, *kinds: str) -> bool:
    return any(isinstance(value, getattr(sys.modules.get("pandas"), kind, ())) for kind in kinds)


def is_missing(value: object) -> bool:
    """None, NaN, NA or NaT."""
    if isinstance(value, numbers.Real):
        return bool(value != value)
    pandas = sys.modules.get("pandas")
    return value is None or pandas is not None and (value is pandas.NA or value is pandas.NaT)


def number_text(value: object) -> str | None:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(int(value))
    return repr(float(value)) if isinstance(value, numbers.Real) else None


def is_table_column(series: Any) -> bool:
    """Whether its index holds a table's key columns."""
    return any(series.index.names) or _holds_times(series.index)


def series_by_label(series: Any, origin: str) -> dict[object, object]:
    if not series.index.is_unique:
        raise ValueError(f"{origin} has a label twice in its index")
    return dict(zip(series.index.tolist(), series.tolist()))


def is_by_position(series: Any, first: int) -> bool:
    return bool(series.index.tolist() == list(range(first, first + len(series))))


def csv_text(frame: Any, origin: str) -> str:
    if frame.columns.nlevels > 1:
        raise TypeError(f"{origin} must have one level of column names")
    levels = (frame.index.get_level_values(level) for level in range(frame.index.nlevels))
    keys = [(heading, level) for level in levels
            if (heading := _heading_of(level, frame, origin)) is not None]
    cells = [[_cell_text(cell) for cell in (name, *column.tolist())]
             for name, column in (*keys, *frame.items())]
    return "".join(",".join(row) + "\n" for row in zip(*cells))


def _holds_times(index: Any) -> bool:
    return index.inferred_type in ("date", "datetime", "datetime64", "period")


def _heading_of(level: Any, frame: Any, origin: str) -> object:
    """None if the frame's own columns already say which row is which."""
    if level.name is not None and level.name in frame.columns:
        return None
    given = {str(name).strip().lower() for name in (*frame.columns, *frame.index.names)
             if name != level.name}
    has_stage, has_year = given & _STAGE_COLUMNS, given & _YEAR_COLUMNS
    if level.name is None and (has_stage and has_year or given & _OTHER_KEY_COLUMNS):
        return None
    if _holds_times(level):
        return _heading_of_times(level, origin)
    if level.name is not None:
        return level.name
    labels = level.tolist()
    if has_stage and labels and all(label in _LIKELY_YEARS for label in labels) and (
            len(set(labels)) < len(labels)):
        raise InputError([f"{origin}: its index has no name, and looks like years. "
                          "Name it with rename_axis('year'), or drop it with "
                          "reset_index(drop=True)."])
    return None if has_stage or has_year or labels == list(range(len(labels))) else ""


def _heading_of_times(level: Any, origin: str) -> str:
    if "end" in str(level.name).lower().replace("ending", "end").replace(" ", "_").split("_"):
        return "period_ending"
    if is_pandas(level, "DatetimeIndex") and level.freqstr == "W-SUN":
        warnings.warn(f"{origin}: each date is taken as the start of its week, but resample('W') "
                      "gives the end. If these are ends, say so with rename_axis('week_ending').",
                      InputWarning, stacklevel=2)
    return "date"


def _cell_text(cell: object) -> str:
    if is_missing(cell):
        return ""
    if type(cell) in (int, float):
        return repr(cell)
    if is_pandas(cell, "Period"):
        cell = getattr(cell, "start_time")
    return number_text(cell) or _core.csv_cell(str(cell))
