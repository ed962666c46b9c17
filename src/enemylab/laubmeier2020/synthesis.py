"""This paper's part of the synthesis: the best mix against the best single species, at equal numbers."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from enemylab.claims import pick
from enemylab.effects import Effect


def effects(optimal_shares: pd.DataFrame, single_runs: pd.DataFrame) -> Iterator[Effect]:
    def pests(foraging: str) -> tuple[float, float]:
        best_single = single_runs.groupby("temperature")["mean_prey"].min()
        return best_single.mean(), pick(optimal_shares, foraging=foraging)["mean_prey"].mean()

    yield Effect("an area for each species, best 1 → best mix", "separate", partial(pests, "by_species"))
    yield Effect("an area for each group, best 1 → best mix", "separate", partial(pests, "by_group"))
    yield Effect("one shared area, best 1 → best mix", "shared", partial(pests, "shared"))
