"""Python's arguments as the types that the core takes."""

import numbers
import operator
from collections.abc import Mapping
from typing import Any

from ._errors import InputError

_LARGEST_INTEGER = 2**31 - 1


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    return float(value)


def integer(name: str, value: Any, least: int = -_LARGEST_INTEGER) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "a whole number", value)
    whole = operator.index(value)
    if whole < least:
        raise InputError([f"{name}: {whole} is too small. Give {least} or more."])
    if whole > _LARGEST_INTEGER:
        raise InputError([f"{name}: {whole} is too large. Give {_LARGEST_INTEGER} or less."])
    return whole


def optional_integer(name: str, value: object) -> int | None:
    return None if value is None else integer(name, value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    return value


def named_numbers(name: str, values: Mapping[str, float] | None) -> list[tuple[str, float]]:
    """From a mapping or a pandas Series."""
    if values is None:
        return []
    if not hasattr(values, "items"):
        raise wrong_type(name, "a mapping of names to numbers", values)
    return [(str(key), number(f"{name}[{key!r}]", value)) for key, value in values.items()]
