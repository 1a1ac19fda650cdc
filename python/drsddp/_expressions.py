"""Linear expressions and constraints, written with Python's operators."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass

from ._arguments import number


@dataclass(frozen=True)
class Symbol:
    """A variable, an incoming state or a noise of one stage."""

    stage: object
    kind: str
    index: int
    name: str


class Expression:
    """A linear function of one stage's variables, incoming states and noise.

    Add and subtract them, and multiply or divide them by numbers. `<=`, `>=` and `==` make a
    `Constraint`.
    """

    __array_ufunc__ = None  # NumPy's numbers then leave the arithmetic to this class.

    def __init__(self, terms: dict[Symbol, float], constant: float = 0.0) -> None:
        self._terms = terms
        self._constant = constant

    def __add__(self, other: Expression | float) -> Expression:
        if not isinstance(other, Expression):
            return Expression(self._terms, self._constant + _finite("a term", other))
        terms = dict(self._terms)
        for symbol, coefficient in other._terms.items():
            terms[symbol] = terms.get(symbol, 0.0) + coefficient
        return Expression(terms, self._constant + other._constant)

    def __mul__(self, factor: float) -> Expression:
        if not isinstance(factor, numbers.Real):
            raise TypeError("a linear expression can be multiplied only by a number")
        factor = _finite("a coefficient", factor)
        return Expression({symbol: factor * own for symbol, own in self._terms.items()},
                          factor * self._constant)

    def __radd__(self, other: float) -> Expression:
        return self + other

    def __rmul__(self, factor: float) -> Expression:
        return self * factor

    def __truediv__(self, divisor: float) -> Expression:
        return self * (1 / _finite("a divisor", divisor))

    def __neg__(self) -> Expression:
        return self * -1

    def __sub__(self, other: Expression | float) -> Expression:
        return -(-self + other)

    def __rsub__(self, other: float) -> Expression:
        return -self + other

    def __le__(self, other: Expression | float) -> Constraint:
        return Constraint(self - other, -math.inf, 0.0)

    def __ge__(self, other: Expression | float) -> Constraint:
        return Constraint(self - other, 0.0, math.inf)

    def __eq__(self, other: Expression | float) -> Constraint:  # type: ignore[override]
        return Constraint(self - other, 0.0, 0.0)

    def __repr__(self) -> str:
        parts = [f"{own:+g} {symbol.name}" for symbol, own in self._terms.items()]
        return " ".join([*parts, f"{self._constant:+g}"] if self._constant else parts)


class Constraint:
    """A comparison of expressions, for `Stage.constraint`."""

    def __init__(self, difference: Expression, lower: float, upper: float) -> None:
        self._terms = difference._terms
        self._lower = lower - difference._constant
        self._upper = upper - difference._constant

    def __bool__(self) -> bool:
        # Python would otherwise drop the first half of 0 <= x <= 1 without a word.
        raise TypeError("a constraint is neither true nor false. Write a <= x <= b as two")

    def __repr__(self) -> str:
        return f"{self._lower:g} <= {Expression(self._terms)} <= {self._upper:g}"


def _finite(name: str, value: object) -> float:
    converted = number(name, value)
    if not math.isfinite(converted):
        raise ValueError(f"{name} must be finite, not {converted}")
    return converted
