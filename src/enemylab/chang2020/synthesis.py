"""This paper's part of the synthesis: the resources left by Fig. 3b's two consumers, and by each alone."""

from collections.abc import Iterator

import numpy as np

from enemylab.chang2020.config import Examples, Maps, Model
from enemylab.chang2020.model import resources_left, resources_left_by_each, system
from enemylab.effects import Scan


def effects(model: Model, examples: Examples, maps: Maps) -> Iterator[Scan]:
    def pests(s: float, alpha: float) -> tuple[float, list[float]]:
        web = system(model, examples.fig3b.c2, examples.fig3b.m2, [s], alpha)
        return resources_left(web).item(), [each.item() for each in resources_left_by_each(web)]

    overlaps, rates = np.linspace(0, 0.5, 11), np.linspace(0, 1, 11)
    yield Scan("2 species, α = 0", "separate", "Diet overlap, s", overlaps, lambda s: pests(s, 0))
    yield Scan(
        f"2 species, s = {maps.overlap:g}",
        "hindering",
        "Intraguild predation, α",
        rates,
        lambda alpha: pests(maps.overlap, alpha),
    )
