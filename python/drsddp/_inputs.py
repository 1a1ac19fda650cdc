"""Dictionaries and DataFrames as the YAML and CSV that the core reads and checks."""

import hashlib
import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._arguments import text, wrong_type
from ._frames import (csv_text, is_by_position, is_missing, is_pandas, is_table_column, number_text,
                      series_by_label)
from ._listener import Callback, Finding, Listener, as_in_a_file

_INPUTS_FOLDER = "inputs"
_EMPTY_CONFIG = "config.yaml"
# Stands for the folder of the written files in an override. JSON never leaves it unescaped.
_FOLDER_MARK = "\0"

_TIME_KEYS = {"weeks", "months", "years"}

Keys = tuple[object, ...] | None
"""Those that lead from the system to a value. None for a value of the config."""

Lines = list[tuple[str, str]]
"""Lines of YAML, each with the Python expression that it came from."""


@dataclass(frozen=True)
class Request:
    """A study as the core takes it."""

    config: bytes
    overrides: list[tuple[bytes, bytes, bytes]]
    listener: Listener


@dataclass(frozen=True)
class _File:
    content: str
    origin: str
    origin_by_line: tuple[str, ...] = ()
    """Empty for a table, whose lines are its rows."""

    def place(self, line: int) -> str:
        if self.origin_by_line:
            return self.origin_by_line[line - 1] if line else self.origin
        return f"{self.origin}.iloc[{line - 2}]" if line > 1 else self.origin


class Inputs:
    """A config file, if there is one, and a copy of all that Python adds to it."""

    def __init__(self, config: Path | None) -> None:
        self._config = config
        self._overrides: list[tuple[str, str, str]] = []
        self._files: dict[str, _File] = {}
        if config is None:
            self._files[_EMPTY_CONFIG] = _File("{}\n", "config", ("config",))

    def override(self, key: str, value: object, argument: str, origin: str) -> None:
        """As `--set key=value`, where messages name `argument`."""
        if text(f"a key of {argument}", key) == "system" and isinstance(value, Mapping):
            lines = self._lines(value, "system", ())
            name = self._add_file("system", ".yaml", _File(
                "".join(f"{line}\n" for line, _ in lines), "system",
                tuple(source for _, source in lines)))
            yaml = f'"{_FOLDER_MARK}{name}"'
        else:
            yaml = " ".join(line.strip() for line, _ in self._lines(value, origin, None))
        if "\\u0000" in yaml.replace("\\\\", ""):
            raise ValueError(f"{origin} holds a null character")
        self._overrides.append((key, yaml, f"--{argument}"))

    @contextmanager
    def request(self, output: Path | None = None, callback: Callback | None = None,
                quiet: bool = True) -> Iterator[Request]:
        """With `output`, the files stay in it, so that the config saved there can run again."""
        with ExitStack() as stack:
            folder = Path()
            if self._files:
                folder = (output / _INPUTS_FOLDER / self._fingerprint() if output
                          else Path(stack.enter_context(tempfile.TemporaryDirectory())))
                self._write(folder)
            prefix = _quoted(f"{folder}{os.sep}")[1:-1]
            overrides = [(_utf8(key), _utf8(yaml.replace(_FOLDER_MARK, prefix)), option.encode())
                         for key, yaml, option in self._overrides]
            with Listener(callback, quiet, lambda found: self._describe(found, folder)) as listener:
                yield Request(os.fsencode(self._config or folder / _EMPTY_CONFIG), overrides,
                              listener)

    def wrote(self, path: str) -> bool:
        """Whether this is the path of a system that was given as a dictionary."""
        return path.endswith(".yaml") and os.path.basename(path) in self._files

    def _fingerprint(self) -> str:
        contents = [(name, file.content) for name, file in self._files.items()]
        return hashlib.sha256(json.dumps(contents).encode()).hexdigest()[:12]

    def _write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, file in self._files.items():
            content = _utf8(file.content)
            if not (folder / name).is_file() or (folder / name).read_bytes() != content:
                unfinished = folder / f".{name}.{os.urandom(4).hex()}"
                unfinished.write_bytes(content)
                unfinished.replace(folder / name)

    def _describe(self, finding: Finding, folder: Path) -> str:
        """Names the dictionary's key or the frame's row, in place of a written file's line."""
        path, line, message = finding
        for name, file in self._files.items():
            message = re.sub(re.escape(str(folder / name)) + r"(?::(\d+))?",
                             lambda match: file.place(int(match[1] or 0)), message)
            message = message.replace(f"'{name}'", "a DataFrame")
            if path == str(folder / name):
                message = re.sub(r"^the file\b", "it", message)
                message = re.sub(r"(?<=\b(?:on|of) )line (\d+)",
                                 lambda match: file.place(int(match[1])), message)
                path, line = file.place(line), 0
        return as_in_a_file((path, line, message))

    def _add_file(self, stem: str, suffix: str, file: _File) -> str:
        """A frame that several series share is one file, so none of its columns looks unused."""
        for name, earlier in self._files.items():
            if earlier.content == file.content:
                return name
        name = f"{stem}-{len(self._files)}{suffix}"
        self._files[name] = file
        return name

    def _lines(self, value: Any, origin: str, keys: Keys) -> Lines:
        if is_pandas(value, "Series"):
            value = _from_series(value, origin, keys)
        elif isinstance(value, Mapping) and is_pandas(value.get("csv"), "Series"):
            value = {**value, **_as_table(value["csv"])}
        if is_pandas(value, "DataFrame"):
            name = self._add_file("table", ".csv", _File(csv_text(value, origin), origin))
            return [(f'"{_FOLDER_MARK if keys is None else ""}{name}"', origin)]
        if hasattr(value, "tolist"):
            value = value.tolist()
        if isinstance(value, Mapping):
            return self._collection("{}", origin, keys, (
                (key, f"{_key_text(key, origin)}: ", item) for key, item in value.items()
                if not (is_missing(item) and _is_a_thing(keys))))
        if isinstance(value, (list, tuple, range)):
            return self._collection("[]", origin, keys,
                                    ((index, "", item) for index, item in enumerate(value)))
        return [(_scalar_yaml(value, origin, in_system=keys is not None), origin)]

    def _collection(self, brackets: str, origin: str, keys: Keys,
                    entries: Iterable[tuple[object, str, object]]) -> Lines:
        lines = [(brackets[0], origin)]
        for key, lead, item in entries:
            source = origin if key == "csv" else f"{origin}[{key!r}]"
            own = self._lines(item, source, None if keys is None else (*keys, key))
            own[0] = (lead + own[0][0], own[0][1])
            own[-1] = (own[-1][0] + ",", own[-1][1])
            lines += [(" " + line, source) for line, source in own]
        return [*lines, (brackets[1], origin)]


def _is_a_thing(keys: Keys) -> bool:
    """Such as a station, where a blank is a key left out. A blank in a series is an error."""
    return keys is not None and len(keys) >= 2 and not _TIME_KEYS.intersection(keys[2:]) and (
        not str(keys[0]).startswith("inflows"))


def _as_table(series: Any) -> dict[str, object]:
    return {"csv": series.to_frame("value"), "column": "value"}


def _from_series(series: Any, origin: str, keys: Keys) -> object:
    """A column of a table, a list or a mapping, as its index shows."""
    if keys is None:
        return series.tolist() if is_by_position(series, 0) else series_by_label(series, origin)
    if keys[-1] in _TIME_KEYS:
        return series_by_label(series, origin)
    if is_table_column(series):
        return _as_table(series)
    holds_names = series.index.dtype.kind == "i" and all(isinstance(item, str) for item in series)
    if holds_names or is_by_position(series, 0) or is_by_position(series, 1):
        return series.tolist()
    return series_by_label(series, origin)


def _utf8(words: str) -> bytes:
    """In any locale. The bytes of a path that the locale cannot read come back as they were."""
    return words.encode("utf-8", "surrogateescape")


def _quoted(words: str) -> str:
    return json.dumps(words, ensure_ascii=False)


def _key_text(key: object, origin: str) -> str:
    words = key if isinstance(key, str) else number_text(key)
    if words is None:
        raise wrong_type(f"a key of {origin}", "a string or a number", key)
    return _quoted(words)


def _scalar_yaml(value: object, origin: str, in_system: bool) -> str:
    # The system is written elsewhere, and its paths are from the current directory.
    if in_system and isinstance(value, str) and value.lower().endswith((".csv", ".tsv", ".txt")):
        value = Path(value)
    if isinstance(value, os.PathLike):
        value = str(Path(value).expanduser().absolute())
    if isinstance(value, str):
        return _quoted(value)
    yaml = number_text(value)
    if is_missing(value) and (in_system or yaml is None):
        yaml = "null"
    if yaml is None:
        raise wrong_type(origin, "a number, string, path, list, dict, array or DataFrame", value)
    return yaml
