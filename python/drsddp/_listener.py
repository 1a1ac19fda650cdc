"""What the core says while it works: progress, warnings, notes and errors."""

import atexit
import logging
import os
import re
import shlex
import shutil
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import FrameType, TracebackType

from ._arguments import wrong_type
from ._errors import InputError, InputWarning, Refusal, SolveError

Finding = tuple[str, int, str]
CoreFinding = tuple[str, int, str, str]
"""It ends with the command that carries out its remedy, or with no text."""

_SECONDS_BEFORE_BAR = 0.5
_SECONDS_BETWEEN_BARS = 0.1
_BAR_WIDTH = 20
_IN_PYTHON = [(r"`drsddp water-values [^`]*`", "water_values()"),
              (r"`drsddp (train|simulate)( [^`]*)?`", r"\1()"),
              (r"(?<= )--(force|resume)\b", r"\1=True"),
              (r"(?<= )--(output|radius|iterations|points|folds|radii|policy)\b", r"`\1=`")]


@dataclass(frozen=True)
class Progress:
    """What a callback is given: every iteration of training, and some steps of other work."""

    text: str
    done: int
    total: int
    lower_bound: float | None = None
    """None unless this is an iteration of training."""


Callback = Callable[[Progress], object]


def in_python_terms(message: str, command: str = "") -> str:
    """The core's messages name the command line's flags."""
    for pattern, replacement in _IN_PYTHON:
        message = re.sub(pattern, replacement, message)
    return f"{message.removesuffix('.')}, {_as_call(command)}." if command else message


def _as_call(command: str) -> str:
    """A command that trains further ends with the stopping rules to do it by."""
    _, name, *words = shlex.split(command)
    rules = words[len(words) - words[::-1].index("--iterations"):]
    keys = [word.split("=") for word in rules[2::2]]
    listed = ", ".join(f"{key!r}: {value}" for key, value in keys)
    settings = f"iterations={rules[0]}" + (f" and set={{{listed}}}" if keys else "")
    call = "train(resume=True)" if name == "train" else f"{name}() again"
    return f"call {call} on its Study, with {settings}"


def as_in_a_file(finding: Finding) -> str:
    file, line, message = finding
    place = f"{file}:{line}" if line else file.removeprefix("--")
    return f"{place}: {message}" if place else message


class Listener:
    """The context of one call into the core."""

    def __init__(self, callback: Callback | None = None, quiet: bool = True,
                 describe: Callable[[Finding], str] = as_in_a_file) -> None:
        if callback is not None and not callable(callback):
            raise wrong_type("callback", "a function", callback)
        self._callback = callback
        self._describe = describe
        self._shows_bar = not quiet and _is_watched()
        self._next_bar = time.monotonic() + _SECONDS_BEFORE_BAR
        self._bar_length = 0

    def __enter__(self) -> "Listener":
        _working.add(self)
        return self

    def __exit__(self, kind: object, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        _working.discard(self)
        self._draw("")
        if isinstance(error, Refusal):
            raise InputError(self._messages(error.args[0])) from None
        if isinstance(error, SolveError) or type(error) is OSError and len(error.args) == 1:
            error.args = (in_python_terms(str(error)),)

    def notes(self, findings: list[CoreFinding]) -> None:
        for message in self._messages(findings):
            logging.getLogger("drsddp").info("%s", message)

    def warnings(self, findings: list[CoreFinding]) -> None:
        self._draw("")
        for message in self._messages(findings):
            warnings.warn(message, InputWarning, stacklevel=_depth_of_caller())

    def step(self, text: str, done: int, total: int) -> None:
        self._report(Progress(text, done, total))

    def iteration(self, label: str, done: int, total: int, lower_bound: float) -> None:
        text = f"iteration {done} of {total}, lower bound {lower_bound:,.2f}"
        self._report(Progress(f"{label}: {text}" if label else text, done, total, lower_bound))

    def poll(self) -> None:
        if _exiting.is_set():
            raise SystemExit

    def stopped(self, message: str) -> None:
        logging.getLogger("drsddp").warning("%s", in_python_terms(message))

    def _messages(self, findings: Iterable[CoreFinding]) -> list[str]:
        return [self._describe((file, line, in_python_terms(message, command)))
                for file, line, message, command in findings]

    def _report(self, progress: Progress) -> None:
        if self._callback is not None:
            self._callback(progress)
        if self._shows_bar and time.monotonic() >= self._next_bar:
            self._next_bar = time.monotonic() + _SECONDS_BETWEEN_BARS
            filled = "#" * min(_BAR_WIDTH, _BAR_WIDTH * progress.done // max(progress.total, 1))
            # A line that wrapped could not be drawn over.
            self._draw(f"[{filled:.<{_BAR_WIDTH}}] {progress.text}"
                       [:shutil.get_terminal_size((100, 24)).columns - 1])

    def _draw(self, line: str) -> None:
        if line or self._bar_length:
            print("\r" + line.ljust(self._bar_length), end="" if line else "\r", file=sys.stderr,
                  flush=True)
        self._bar_length = len(line)


def _is_watched() -> bool:
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def _depth_of_caller() -> int:
    """The `stacklevel` of the first frame outside this package."""
    frame: FrameType | None = sys._getframe(1)
    depth = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, depth = frame.f_back, depth + 1
    return depth


_working: set[Listener] = set()
_exiting = threading.Event()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_working.clear)


@atexit.register
def _stop_daemon_threads() -> None:
    """A thread that is still in the core when the interpreter ends would abort the process."""
    _exiting.set()
    while _working:
        time.sleep(0.01)
    _exiting.clear()
