"""This paper's part of the synthesis: the prey that survive two predators, of two species or of one.

The paper gives antagonism and synergy no size, so they are left out.
"""

from collections.abc import Iterator

import numpy as np

from enemylab.casula2006.config import Patterns
from enemylab.casula2006.model import PreyUse, side_by_side
from enemylab.effects import Scan


def effects(patterns: Patterns) -> Iterator[Scan]:
    def pests(use: PreyUse) -> tuple[float, list[float]]:
        alone = (use.changed(index, density=2).changed(1 - index, density=0) for index in (0, 1))
        return 1 - use.consumption(), [1 - each.consumption() for each in alone]

    def pair(overlap: float) -> PreyUse:
        return side_by_side(2, patterns.rate, 0.5, overlap)

    tenths = np.linspace(0, 1, 11)
    yield Scan("2 species, equal totals", "separate", "Niche overlap", tenths, lambda x: pests(pair(x)))
    yield Scan(
        "2 species, equal totals",
        "shared",
        "Weaker one's rate, as a share",
        tenths,
        lambda x: pests(pair(1).changed(1, rate=x * patterns.rate)),
    )
