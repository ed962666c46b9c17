"""A predation experiment: one row an arena, with its prey before and after, and its predators."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from enemylab.notes import note
from enemylab.readers.cells import read_cells
from enemylab.readers.options import TableFile
from enemylab.readers.table import Column, Table, folded, read_columns

MOST_ARENAS, MOST_SPECIES = 100_000, 15
MOST_PREY = 1e9
LABELS = re.compile(
    r"|x|no|id|index|row|unnamed\d*|date|day|time|notes?|comments?|richness|total|eaten|killed|dead"
    r"|(arena|cage|plot|pot|dish|unit|trial|block|rep|replicate|treatment|treat)(id|no|number)?"
)


@dataclass(frozen=True)
class Experiment:
    species: list[str]
    predators: np.ndarray  # arena × species
    survived: np.ndarray
    initial: np.ndarray | None


def read_experiment(
    source: TableFile, initial: str | None = None, survived: str | None = None, predators: Sequence[str] = ()
) -> Experiment:
    columns = [
        Column("survived", ["survived", "survivors|surviving|alive|final"], survived),
        Column("initial", ["initial", "initial(prey|count)|start|n0"], initial, required=False),
        *(Column(f"predator {name}", named=name, option="--predator-columns") for name in predators),
    ]
    table = read_columns(read_cells(source), columns)
    table.drop_remarks()
    if len(table.body) > MOST_ARENAS:
        raise table.cells.error(f"there are {len(table.body):,} arenas, and the limit is {MOST_ARENAS:,}.")
    table.drop(np.isnan(table.numbers("survived", complete=False)), "without a count of survivors")
    if "initial" in table.columns:
        table.drop(_counts(table, "initial") == 0, "that started without prey")
    indices = [table.columns[f"predator {name}"] for name in predators] or _other_number_columns(table)
    indices.sort(key=lambda index: folded(table.header[index]))  # so that their order changes nothing
    species = [table.header[index] for index in indices]
    if not 2 <= len(species) <= MOST_SPECIES or len(set(species)) < len(species):
        found = ", ".join(map(repr, species[:20])) or "none"
        cause = (
            f"2 to {MOST_SPECIES} distinct columns of predators are needed, and these look like them: {found}"
        )
        raise table.cells.error(f"{cause}. Name them with --predator-columns.")
    counts = np.column_stack([table.numbers(index) for index in indices])
    for index, name, column in zip(indices, species, counts.T, strict=True):
        table.require(column >= 0, index, "is negative")
        if not column.any() or (column.all() and not predators):
            cause = (
                f"{name!r} is {'in every' if column.any() else 'in no'} arena, "
                "so it is no predator to compare"
            )
            raise table.cells.error(
                f"{cause}. Give --predator-columns, or --initial-column if it counts the prey."
            )
    note(f"{table.path}: read {len(counts)} arenas with the predators {', '.join(species)}.")
    return Experiment(
        species,
        counts,
        _counts(table, "survived"),
        _counts(table, "initial") if "initial" in table.columns else None,
    )


def _counts(table: Table, role: str) -> np.ndarray:
    values = table.numbers(role)
    table.require(values >= 0, role, "is negative")
    table.require(values == np.round(values), role, "should be a whole number of prey")
    table.require(values <= MOST_PREY, role, f"is above the limit of {MOST_PREY:,.0f}")
    return values


def _other_number_columns(table: Table) -> list[int]:
    """Columns that are mostly numbers. One bad cell must not hide a predator: it is reported later."""

    def is_number(cell: str) -> bool:
        try:
            return not np.isnan(table.number(cell))
        except ValueError:
            return False

    unused = (index for index in range(len(table.header)) if index not in table.columns.values())
    unlabelled = (index for index in unused if not LABELS.fullmatch(folded(table.header[index])))
    return [index for index in unlabelled if table.parsed(index, is_number).mean() > 0.2]
