"""What is raised and warned of. A file that cannot be written is an OSError."""

from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """Bad input. `errors` holds a message for each fault: its place, the problem and a remedy."""

    def __init__(self, errors: Iterable[str]) -> None:
        self.errors = list(errors)
        super().__init__(self.errors)

    def __str__(self) -> str:
        return "\n".join(self.errors)


class SolveError(RuntimeError):
    """A stage is infeasible, or no solver could certify an answer to it.

    If only some simulated sequences had no solution, `results` holds what the call would have
    returned. It leaves those sequences out, so it may understate costs.
    """

    def __init__(self, message: str, results: Any = None) -> None:
        super().__init__(message)
        self.results = results


class InputWarning(UserWarning):
    """Input that is legal, but probably wrong."""


class Refusal(Exception):
    """The core's errors as (file, line, message), before a Listener puts them in Python's terms."""
