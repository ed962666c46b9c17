"""This paper's part of the synthesis: the loss experiment, read backwards."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from enemylab.claims import pick
from enemylab.effects import Effect
from enemylab.karp2013.config import Design, Losses, Webs


def effects(curves: pd.DataFrame, design: Design, webs: Webs, losses: Losses) -> Iterator[Effect]:
    def pests(scenario: str) -> pd.Series:
        curve = pick(curves, scope="all", diet="poisson", trait_sd=design.focal_sd, scenario=scenario)
        return 100 - curve["control"].iloc[[-1, 0]]

    span = f"{webs.predators - max(losses.severities)} → {webs.predators}"
    yield Effect(f"adding unique predators, {span}", "separate", partial(pests, "unique"))
    yield Effect(f"adding predators at random, {span}", "separate", partial(pests, "random"))
    yield Effect(f"adding rare predators, {span}", "shared", partial(pests, "rare"))
