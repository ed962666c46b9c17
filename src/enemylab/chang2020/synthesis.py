"""This paper's part of the synthesis: Fig. 3b's two consumers against the better of them alone."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from enemylab.claims import one
from enemylab.effects import Effect


def effects(total_density: pd.DataFrame) -> Iterator[Effect]:
    def pests(alpha: float) -> pd.Series:
        return one(total_density, panel="b", s=0.2, alpha=alpha)[["resources_one_consumer", "resources"]]

    yield Effect("partitioned diets (s = 0.2), best 1 → 2", "separate", partial(pests, 0))
    yield Effect("the same with predation (α = 0.5), best 1 → 2", "hindering", partial(pests, 0.5))
