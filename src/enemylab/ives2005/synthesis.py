"""This paper's part of the synthesis: total resource under all consumers and under each, with two levels."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from enemylab.effects import Scan
from enemylab.ives2005.config import Assembly, Iteration, Model
from enemylab.ives2005.model import System


def effects(model: Model, iteration: Iteration, assembly: Assembly) -> Iterator[Scan]:
    def pests(mechanism: str, value: float) -> tuple[float, list[float]]:
        system, everyone = (
            System.of(assembly.curve(2, **{mechanism: value}), model, iteration),
            range(model.consumers),
        )
        states = (system.introduce(system.empty(), each) for each in (np.array(everyone), *everyone))
        mixture, *singles = (each.mean_x.sum() if each.ending == "settled" else np.nan for each in states)
        return mixture, singles

    condition = f"{model.consumers} species"
    yield Scan(condition, "separate", "Diet breadth, σ", np.linspace(0, 5, 11), partial(pests, "sigma"))
    yield Scan(
        condition, "hindering", "Intraguild interactions, g", np.linspace(0, 1, 11), partial(pests, "g")
    )
    yield Scan(condition, "hindering", "Antagonism, −a", np.linspace(0, 1, 11), lambda x: pests("a", -x))
