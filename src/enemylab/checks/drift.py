"""How one table differs from its reference."""

import csv
import gzip
import io
import math
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

Rows = list[dict[str, str]]


class Tolerance(NamedTuple):
    relative: float = 0.0
    absolute: float = 0.0

    def allows(self, expected: str, found: str) -> bool:
        """Text must be equal. So must empty cells, which makes a new NaN drift."""
        try:
            return expected == found or math.isclose(
                float(expected), float(found), rel_tol=self.relative, abs_tol=self.absolute
            )
        except ValueError:
            return False


@dataclass(frozen=True)
class Difference:
    """`row` is the row's key, and `expected` and `found` are its cells. `is_new`: the reference lacks it."""

    text: str
    row: str = ""
    column: str = ""
    expected: dict[str, str] = field(default_factory=dict)
    found: dict[str, str] = field(default_factory=dict)
    is_new: bool = False


def content(path: Path) -> bytes:
    try:
        return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(f"it cannot be unpacked ({error})") from None


def read_rows(path: Path) -> tuple[list[str], Rows]:
    """The cells as text. A ValueError says why the file is no table."""
    try:
        header, *rows = list(csv.reader(io.StringIO(content(path).decode(), newline=""))) or [[]]
    except (UnicodeError, csv.Error) as error:
        raise ValueError(f"it is not CSV ({error})") from None
    if not header or len(set(header)) < len(header):
        raise ValueError("its header is empty or repeats a column")
    for line, row in enumerate(rows, 2):
        if len(row) != len(header):
            raise ValueError(f"line {line} has {len(row)} cells for {len(header)} columns")
    return header, [dict(zip(header, row, strict=True)) for row in rows]


def key_columns(header: list[str], rows: Rows) -> list[str]:
    """The fewest leading columns that tell the rows apart."""
    distinct = (
        header[:n]
        for n in range(len(header))
        if len({tuple(row[c] for c in header[:n]) for row in rows}) == len(rows)
    )
    return next(distinct, header)


def table_drift(
    reference: Path, result: Path, tolerance: Callable[[str], Tolerance], only: Collection[str] = ()
) -> Iterator[Difference]:
    """Every difference, each with its row and column. Given `only` some columns, rows may be new."""
    tables, is_excerpt = [], bool(only)
    with suppress(ValueError):
        if content(reference) == content(result):
            return
    for path in (reference, result):
        try:
            tables.append(read_rows(path))
        except ValueError as cause:
            yield Difference(f"{'the reference' if path is reference else 'the table'} is damaged: {cause}")
            return
    (columns, expected), (found_columns, found) = tables
    columns = [name for name in columns if name in only or not only]
    yield from (Difference(f"column {name} is missing") for name in columns if name not in found_columns)
    further = [] if is_excerpt else [name for name in found_columns if name not in columns]
    yield from (Difference(f"column {name}", is_new=True) for name in further)
    keys = key_columns(columns, expected)
    if not set(keys) <= set(found_columns):
        return

    def name(row: dict[str, str]) -> str:
        return ", ".join(f"{key}={_canonical(row[key])}" for key in keys) or "the only one"

    unmatched = {name(row): row for row in expected}
    known = set(unmatched)
    for line, row in enumerate(found, 2):
        if (wanted := unmatched.pop(name(row), None)) is None:
            if is_excerpt and name(row) not in known:
                yield Difference(name(row), is_new=True)
            else:
                yield Difference(f"row ({name(row)}), line {line}, is extra", name(row), found=row)
            continue
        for column in columns:
            if column in row and not tolerance(column).allows(wanted[column], row[column]):
                values = f"reference {wanted[column] or 'empty'}, now {row[column] or 'empty (NaN)'}"
                text = f"row ({name(row)}), line {line}, column {column}: {values}"
                yield Difference(text, name(row), column, wanted, row)
    yield from (Difference(f"row ({key}) is missing", key, expected=row) for key, row in unmatched.items())


def _canonical(cell: str) -> str:
    """0 and 0.0 name the same row."""
    try:
        return f"{float(cell):.10g}"
    except ValueError:
        return cell
