"""This paper's part of the synthesis: a pest under a few of its predators, and under each of them alone.

Its losses from whole webs compare no mixture with single species, so they are left out.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from enemylab.claims import pick
from enemylab.effects import Scan
from enemylab.karp2013.config import Design, Guilds


def effects(guild_runs: pd.DataFrame, design: Design, guilds: Guilds) -> Iterator[Scan]:
    def pests(sd: float) -> tuple[float, list[float]]:
        """Means over the pests with just so many predators. The singles run from the best to the worst."""
        runs = pick(guild_runs, trait_sd=sd, predators=guilds.least_predators)
        singles = 100 - pick(runs, kept=1)["reduction"].to_numpy().reshape(-1, guilds.least_predators)
        mixture = 100 - pick(runs, kept=guilds.least_predators)["reduction"].mean()
        return mixture, list(np.sort(singles).mean(axis=0))

    condition = f"{guilds.least_predators} species on one pest"
    yield Scan(condition, "shared", "SD of the traits", sorted(design.trait_sds), pests)
