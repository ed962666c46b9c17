"""A food web, from an edge list or a labelled matrix."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from enemylab.errors import EnemylabError
from enemylab.notes import counted, note
from enemylab.readers.cells import Cells, read_cells
from enemylab.readers.options import WebFile
from enemylab.readers.table import HEADER_WITHIN, Column, Table, filled, find_header, folded, missing_column

MOST_PREDATORS, MOST_PREY = 1000, 500
TICKS = {"x": 1.0, "true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0, "": 0.0}
TOTALS = {"total", "totals", "sum", "grandtotal"}


@dataclass(frozen=True)
class Web:
    """Species are sorted by name, so that the order of a file's rows changes nothing."""

    predators: list[str]
    prey: list[str]
    links: np.ndarray  # predator × prey

    def edges(self) -> pd.DataFrame:
        pairs = [(self.predators[i], self.prey[j]) for i, j in np.argwhere(self.links)]
        return pd.DataFrame(pairs, columns=["predator", "prey"])


def read_web(source: WebFile) -> Web:
    cells = read_cells(source)
    predator = ["predators?(species|name)?", "consumers?|enemy|enemies|parasitoids?|parasites?"]
    columns = [
        Column("predator", predator, source.predator_column),
        Column("prey", ["preys?(species|name)?", "resources?|hosts?"], source.prey_column),
        Column("weight", ["weight", "freq(uency)?", "count", "link", "interactions?"], required=False),
    ]
    header = find_header(cells, columns)
    if header is not None:
        form, (pairs, predators, prey) = "an edge list", _edge_list(Table(cells, header, columns))
    elif source.predator_column or source.prey_column or (matrix := _find_matrix(cells)) is None:
        matrix_form = "A matrix needs its names in the first row and column, and only numbers besides."
        raise EnemylabError(f"{missing_column(cells, columns)} {matrix_form}")
    elif source.predators_in_rows:
        form, (pairs, predators, prey) = "a matrix with predators in rows", _matrix(matrix)
    else:
        form = "a matrix with prey in rows (--predators-in-rows reads it the other way)"
        flipped, prey, predators = _matrix(matrix)
        pairs = {(column, row) for row, column in flipped}
    web = _assemble(cells, pairs, predators, prey)
    size = f"{counted(len(web.predators), 'predator')}, {len(web.prey)} prey, {counted(len(pairs), 'link')}"
    note(f"{source.file}: read as {form}: {size}.")
    return web


def _edge_list(table: Table) -> tuple[set[tuple[str, str]], Iterable[str], Iterable[str]]:
    table.drop_remarks()
    predators, prey = table.names("predator"), table.names("prey")
    if "weight" in table.columns:
        weights = table.parsed("weight", lambda cell: _weight(table, cell) if cell else np.nan)
        table.drop(weights == 0, f"whose {table.header[table.columns['weight']]} is 0")
    pairs = set(zip(table.names("predator"), table.names("prey"), strict=True))
    if repeats := len(table.body) - len(pairs):
        note(f"{table.path}: merged {counted(repeats, 'row')} that repeat a link.")
    return pairs, predators, prey


def _weight(table: Table, cell: str) -> float:
    weight = TICKS[cell.casefold()] if cell.casefold() in TICKS else table.number(cell)
    if weight < 0:
        raise ValueError("is negative")
    return weight


def _find_matrix(cells: Cells) -> Table | None:
    """The table under the first row that is full enough to label every column, if it holds weights."""
    top = cells.rows[:HEADER_WITHIN]
    used = len({index for row in top[-50:] for index, cell in enumerate(row) if cell.strip()})
    usual = Counter(len(row) for row in reversed(top)).most_common(1)[0][0]
    header = next((i for i, row in enumerate(top) if filled(row) >= max(min(used, usual) - 1, 2)), None)
    if header is None or header + 1 == len(cells.rows):
        return None
    last = [row[-1].strip().casefold() for row in cells.rows[header + 1 :][:HEADER_WITHIN]]
    weights = sum(cell in TICKS or cell == "na" or not any(map(str.isalpha, cell)) for cell in last)
    return Table(cells, header) if weights > len(last) / 2 else None


def _matrix(table: Table) -> tuple[set[tuple[str, str]], list[str], list[str]]:
    """The (row, column) pairs that are linked, and the labels of the rows and of the columns."""
    table.drop_remarks()
    used = [index for index, name in enumerate(table.header) if name or any(table.text(index))]
    labels, *others = used
    numbered = not table.header[labels] and all(map(str.isdigit, table.text(labels)))
    if numbered and others and all(any(map(str.isalpha, cell)) for cell in table.text(others[0])):
        labels, *others = others  # R's row numbers come before the real labels
    table.drop(np.array([folded(name) in TOTALS for name in table.text(labels)]), "of totals")
    rows, pairs = table.names(labels), set()
    table.require_distinct(labels)
    columns: dict[str, str] = {}
    for index in others:
        name = table.header[index]
        if folded(name) in TOTALS:
            note(f"{table.path}: dropped the column {name!r}.")
            continue
        if not name or name.casefold() in columns:
            cause = f"repeats the species {name!r}" if name else "has no species name"
            raise table.cells.error(f"column {index + 1} {cause}.", table.body[0] - 1)
        columns[name.casefold()] = name
        try:
            weights = table.parsed(index, lambda cell: _weight(table, cell))
        except EnemylabError as error:
            hint = "If this is an edge list, give --predator-column and --prey-column."
            raise EnemylabError(f"{error} {hint}") from None
        table.require(~np.isnan(weights), index, "is missing: write 0 for no link")
        pairs |= {(row, name) for row in rows[weights > 0]}
    return pairs, list(rows), list(columns.values())


def _assemble(cells: Cells, pairs: set[tuple[str, str]], listed: Iterable[str], prey: Iterable[str]) -> Web:
    path, predators, prey = cells.source.file, sorted({predator for predator, _ in pairs}), sorted(set(prey))
    if not pairs:
        raise cells.error("the web has no links.")
    if len(predators) > MOST_PREDATORS or len(prey) > MOST_PREY:
        size = f"{len(predators)} predators and {len(prey)} prey"
        raise cells.error(f"the web has {size}, and the limits are {MOST_PREDATORS} and {MOST_PREY}.")
    if idle := sorted(set(listed) - set(predators)):
        note(f"{path}: dropped {counted(len(idle), 'predator')} without prey, such as {idle[0]!r}.")
    if both := sorted(set(predators) & set(prey)):
        note(
            f"{path}: {both[0]!r} is both predator and prey. The model has two levels, "
            "and keeps the roles apart."
        )
    for names in (predators, prey):
        spellings = Counter(name.casefold() for name in names)
        if alike := [repr(name) for name in names if spellings[name.casefold()] > 1]:
            note(f"{path}: {' and '.join(alike[:2])} differ only in case, and count as two species.")
    return Web(
        predators, prey, np.array([[(predator, each) in pairs for each in prey] for predator in predators])
    )
