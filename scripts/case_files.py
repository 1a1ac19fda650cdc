"""What the scripts that turn published tables into a drsddp case have in common."""

import csv
import io
import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

Keys = dict[str, object]
Files = dict[str, str]


class BadInput(Exception):
    pass


class Row(NamedTuple):
    place: str
    cells: dict[str, str]

    def text(self, column: str) -> str:
        if self.cells.get(column) is None:
            raise BadInput(f"{self.place}: there is no {column}. Restore that column")
        return self.cells[column]

    def number(self, column: str) -> float:
        try:
            value = float(self.text(column))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise BadInput(f"{self.place}: {column} is '{self.text(column)}'. Give a number")
        return value


def read_table(file: Path) -> list[Row]:
    with file.open(encoding="utf-8-sig", newline="") as stream:
        reader = csv.DictReader(stream)
        rows = [Row(f"{file}:{reader.line_num}", cells) for cells in reader]
    if not rows:
        raise BadInput(f"{file}: it has no rows. Restore the file")
    return rows


class Lookup:
    """A table's rows by the text in some of its columns."""

    def __init__(self, file: Path, *columns: str) -> None:
        self.file = file
        self.rows = {tuple(map(row.text, columns)): row for row in read_table(file)}

    def __call__(self, *key: object) -> Row:
        texts = tuple(map(str, key))
        if texts not in self.rows:
            raise BadInput(f"{self.file}: no row is for {', '.join(texts)}. Restore it")
        return self.rows[texts]

    def distinct(self, position: int) -> list[str]:
        return list(dict.fromkeys(key[position] for key in self.rows))


def inline(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(k)}: {inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, str) and re.fullmatch(r"\w[\w.-]*", value) and value.lower() != "null":
        return value
    return json.dumps(value, ensure_ascii=False)


def yaml_text(comment: str, keys: Keys) -> str:
    lines = [*(f"# {line}" for line in comment.splitlines()), "version: 1"]
    for key, value in keys.items():
        if isinstance(value, dict):
            lines += [f"{key}:", *(f"  {inline(k)}: {inline(v)}" for k, v in value.items())]
        elif isinstance(value, list) and value:
            lines += [f"{key}:", *(f"  - {inline(item)}" for item in value)]
        else:
            lines.append(f"{key}: {inline(value)}")
    return "\n".join(lines) + "\n"


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def as_text(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and re.match("[-=+@%]", cell) else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(as_text, row) for row in (header, *rows))
    return text.getvalue()


def write(files: Files, target: Path) -> None:
    for name, text in files.items():
        if (target / name).exists() and (target / name).read_bytes() != text.encode():
            raise BadInput(f"{target / name}: it has other contents. Move it, or give another DIR")
    target.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (target / name).write_bytes(text.encode())


def write_case(convert: Callable[[], Files], target: Path) -> int:
    """Gives the exit code."""
    try:
        write(convert(), target)
    except (BadInput, FileNotFoundError, UnicodeDecodeError, csv.Error) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    print(target / "config.yaml")
    return 0
