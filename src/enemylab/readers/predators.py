"""A table of predator species: species, mass_mg, density and group."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from enemylab.readers.cells import read_cells
from enemylab.readers.options import TableFile
from enemylab.readers.table import Column, read_columns

MOST_SPECIES = 100
PATTERNS = {
    "species": ["species(name)?", "name|taxon|predator"],
    "mass": ["(body)?(mass|weight)(in)?mg", "(body)?mass"],
    "density": ["density", "(initial)?density.*|abundance"],
    "group": ["group", "guild"],
}


def read_predators(
    source: TableFile, named: Mapping[str, str | None], reserved: Collection[str] = ()
) -> pd.DataFrame:
    """One row a species, in the file's order. `named` gives a role's column where it has another name."""
    columns = [Column(role, patterns, named.get(role)) for role, patterns in PATTERNS.items()]
    table = read_columns(read_cells(source), columns)
    table.drop_remarks()
    if len(table.body) > MOST_SPECIES:
        raise table.cells.error(f"there are {len(table.body)} species, and the limit is {MOST_SPECIES}.")
    species = table.names("species")
    table.require_distinct("species")
    table.require(~np.isin(species, list(reserved)), "species", "is our name for a mixture: rename it")
    mass, density = table.numbers("mass"), table.numbers("density")
    table.require(mass > 0, "mass", "should be above 0")
    table.require(density >= 0, "density", "is negative")
    if not density.any():
        raise table.cells.error("every density is 0, so there are no predators to share out.")
    spellings: dict[str, str] = {}
    groups = [spellings.setdefault(group.casefold(), group) for group in table.names("group")]
    return pd.DataFrame({"species": species, "mass_mg": mass, "density": density, "group": groups})
