"""This paper's part of the synthesis: the prey that survive one interval."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from enemylab.casula2006.config import Patterns
from enemylab.claims import pick
from enemylab.effects import Effect


def effects(consumption: pd.DataFrame, patterns: Patterns) -> Iterator[Effect]:
    def pests(figure: str, scenario: str) -> pd.Series:
        return 1 - pick(consumption, figure=figure, scenario=scenario)["consumption"].iloc[[0, -1]]

    span = f"1 → {patterns.predators}"
    yield Effect(f"complementary, {span}", "separate", partial(pests, "fig1", "complementary"))
    yield Effect(f"redundant, {span}", "shared", partial(pests, "fig1", "redundant"))
    yield Effect(f"sharing one niche, {span}", "shared", partial(pests, "fig2", "sharing"))
    yield Effect(
        "intraguild predation (illustrative), 1 → 2", "hindering", partial(pests, "fig3", "intraguild")
    )
