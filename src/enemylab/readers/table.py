"""A user's table: find its header among the title rows, and hand out its columns by role."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from enemylab.errors import EnemylabError, nearest
from enemylab.notes import counted, note
from enemylab.readers.cells import Cells, tidy
from enemylab.readers.numbers import MARKS, decimal_mark, parse_number

HEADER_WITHIN = 200  # rows


def folded(header: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", tidy(header).casefold())


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. `patterns` match folded headers, best first, unless one is `named`."""

    role: str
    patterns: Sequence[str] = ()
    named: str | None = None
    required: bool = True
    option: str = ""

    def find(self, header: Sequence[str]) -> list[int]:
        if self.named:
            exact = [index for index, cell in enumerate(header) if tidy(cell) == tidy(self.named)]
            patterns = [re.escape(folded(self.named))] if folded(self.named) else []
        else:
            exact, patterns = [], list(self.patterns)
        names = [folded(cell) for cell in header]
        matches = ([i for i, name in enumerate(names) if re.fullmatch(each, name)] for each in patterns)
        return exact or next(filter(None, matches), [])

    @property
    def needed(self) -> bool:
        return self.required or self.named is not None

    @property
    def flag(self) -> str:
        return self.option or f"--{self.role}-column"


class Table:
    """The rows below `header`, which is a position in `cells.rows`."""

    def __init__(self, cells: Cells, header: int, columns: Iterable[Column] = ()) -> None:
        self.cells, self.path = cells, cells.source.file
        self.header = [tidy(cell) for cell in cells.rows[header]]
        self.body = np.arange(header + 1, len(cells.rows))
        if not len(self.body):
            raise cells.error("there are no rows below the header.", header)
        if self._has_row_names():
            self.header.insert(0, "")
        self.columns: dict[str, int] = {}
        for column in columns:
            self._assign(column, header)
        self.drop(
            np.array([cells.rows[row] == cells.rows[header] for row in self.body]), "that repeat the header"
        )
        self._check_widths()

    def error(self, cause: str, position: int | np.integer) -> EnemylabError:
        return self.cells.error(cause, self.body[position])

    def row_number(self, position: int | np.integer) -> int:
        return self.cells.numbers[self.body[position]]

    def drop(self, unwanted: np.ndarray, reason: str) -> None:
        """Leave rows out, and say so."""
        if unwanted.any():
            first = self.row_number(unwanted.argmax())
            note(
                f"{self.path}: dropped {counted(unwanted.sum(), 'row')} {reason} (the first is row {first})."
            )
            self.body = self.body[~unwanted]
        if not len(self.body):
            raise self.cells.error(f"there are only rows {reason}.")

    def drop_remarks(self) -> None:
        """Leave out comments, and a last line of prose such as a source."""
        rows = [self.cells.rows[row] for row in self.body]
        lone = np.array([not "".join(row[1:]).strip() and " " in row[0].strip() for row in rows])
        trailing = np.logical_and.accumulate(lone[::-1])[::-1]
        comments = np.array([row[0] == "#" or row[0].startswith("# ") for row in rows])
        self.drop(trailing | comments, "of remarks")

    def raw(self, column: str | int) -> list[str]:
        index, rows = self._index(column), self.cells.rows
        return [rows[row][index] if index < len(rows[row]) else "" for row in self.body.tolist()]

    def text(self, column: str | int) -> np.ndarray:
        return self.parsed(column, str, dtype=object)

    def names(self, column: str | int) -> np.ndarray:
        """Text that may not be empty. `NA` and `null` are names like any other."""
        names = self.text(column)
        self.require(names != "", column, "is empty")
        return names

    def numbers(self, column: str | int, complete: bool = True) -> np.ndarray:
        values = self.parsed(column, self.number)
        if complete:
            self.require(~np.isnan(values), column, "is missing")
        return values

    def number(self, cell: str) -> float:
        return parse_number(cell, self._mark, point_is_usual=self.cells.delimiter != ";")

    def parsed(
        self, column: str | int, parse: Callable[[str], Any], cells: Sequence[str] = (), dtype: Any = float
    ) -> np.ndarray:
        """Apply `parse` once to each distinct cell of the column, or of `cells` taken from it."""
        codes, distinct = pd.factorize(np.array(cells or self.raw(column), dtype=object))
        values = np.empty(len(distinct), dtype)
        for code, cell in enumerate(distinct):
            try:
                values[code] = parse(tidy(cell))
            except ValueError as cause:
                self.require(codes != code, column, str(cause))
        return values[codes]

    def require(self, sound: np.ndarray, column: str | int, cause: str) -> None:
        """Stop at the first row that is not `sound`, with its cell in `column`."""
        if not sound.all():
            position, name = int(sound.argmin()), self.header[self._index(column)] or "the first column"
            cell = tidy(self.raw(column)[position])
            raise self.error(f"{name} {f'{cell[:60]!r} ' if cell else ''}{cause}.", position)

    def require_distinct(self, column: str | int) -> None:
        first: dict[str, int] = {}
        for position, name in enumerate(self.text(column)):
            if (earlier := first.setdefault(name.casefold(), position)) != position:
                raise self.error(f"{name!r} is a duplicate of row {self.row_number(earlier)}.", position)

    @cached_property
    def _mark(self) -> str | None:
        if self.cells.source.decimal:
            return MARKS[self.cells.source.decimal]
        if self.cells.delimiter is None:  # a workbook's own numbers come with points
            return None
        return decimal_mark({cell for row in self.body[:2000] for cell in self.cells.rows[row]})

    def _index(self, column: str | int) -> int:
        return self.columns[column] if isinstance(column, str) else column

    def _assign(self, column: Column, header: int) -> None:
        found = [index for index in column.find(self.header) if index not in self.columns.values()]
        if len(found) > 1:
            options = " and ".join(repr(self.header[index]) for index in found)
            raise self.cells.error(
                f"{options} could each be {column.role}. Choose with {column.flag}.", header
            )
        if found:
            self.columns[column.role] = found[0]
        elif column.needed:
            raise self.cells.error(f"one column cannot be {column.role} and something else too.", header)

    def _has_row_names(self) -> bool:
        """R's write.table leaves the row names' column out of the header."""
        rows = [self.cells.rows[row] for row in self.body[:2000]]
        if any(len(row) != len(self.header) + 1 for row in rows) or not any(row[-1].strip() for row in rows):
            return False
        # With commas, the extra cell is as likely to come from a decimal comma.
        plausible = self.cells.delimiter != "," or all(row[0].isdigit() for row in rows)
        return plausible and len({row[0] for row in rows}) == len(rows)

    def _check_widths(self) -> None:
        width = len(self.header)
        for position, index in enumerate(self.body.tolist()):
            row = self.cells.rows[index]
            if len(row) > width and "".join(row[width:]).strip() and not row[0].startswith("#"):
                cause = f"there are {len(row)} cells, but the header has {width}"
                raise self.error(f"{cause}. Put quotes around any cell that holds the separator.", position)


def find_header(cells: Cells, columns: Sequence[Column]) -> int | None:
    """The first row that has every needed column, and is as wide as a table's row."""
    least = usual_width(cells) / 2
    for index, row in enumerate(cells.rows[:HEADER_WITHIN]):
        found = [column.find(row) for column in columns if column.needed]
        if all(found) and len({i for each in found for i in each}) >= len(found) and filled(row) >= least:
            return index
    return None


def read_columns(cells: Cells, columns: Sequence[Column]) -> Table:
    header = find_header(cells, columns)
    if header is None:
        raise missing_column(cells, columns)
    return Table(cells, header, columns)


def missing_column(cells: Cells, columns: Sequence[Column]) -> EnemylabError:
    needed, width, top = (
        [column for column in columns if column.needed],
        usual_width(cells),
        cells.rows[:HEADER_WITHIN],
    )
    likeliest = max(
        range(len(top)),
        key=lambda i: (filled(top[i]) >= width - 1, sum(bool(each.find(top[i])) for each in needed)),
    )
    header = [tidy(cell) for cell in top[likeliest] if tidy(cell)] or [""]
    column = next((each for each in needed if not each.find(header)), needed[-1])
    shown = ", ".join(repr(name[:40]) for name in header[:30])
    if column.named:
        cause = f"there is no column {column.named!r}. The nearest is {nearest(column.named, header)!r}."
    else:
        cause = f"there is no {column.role} column among {shown}. Name it with {column.flag}."
    return cells.error(cause, likeliest)


def filled(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def usual_width(cells: Cells) -> int:
    return Counter(filled(row) for row in reversed(cells.rows[: 2 * HEADER_WITHIN])).most_common(1)[0][0]
