"""This paper's part of the synthesis: total resource, with two trophic levels."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from enemylab.claims import pick
from enemylab.effects import Effect
from enemylab.ives2005.config import Assembly, Model


def effects(assembly_curves: pd.DataFrame, assembly: Assembly, model: Model) -> Iterator[Effect]:
    def pests(**changes: float) -> pd.Series:
        return pick(assembly_curves, **assembly.curve(2, **changes)._asdict())["resource_density"].iloc[
            [0, -1]
        ]

    span = f"1 → {model.consumers}"
    yield Effect(f"specialists, {span}", "separate", partial(pests, sigma=0))
    yield Effect(f"moderate generalists, {span}", "separate", partial(pests, sigma=1))
    yield Effect(f"complete generalists, {span}", "shared", partial(pests, sigma=float("inf")))
    yield Effect(f"strong intraguild interactions, {span}", "hindering", partial(pests, g=0.4))
    yield Effect(f"antagonism, {span}", "hindering", partial(pests, a=-1))
