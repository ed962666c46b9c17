"""This paper's part of the synthesis: an even mix against each species alone, at equal numbers.

The optimal mix is left out, since it can never do worse than the best single species.
"""

from collections.abc import Iterator

import numpy as np

from enemylab.effects import Scan
from enemylab.laubmeier2020.config import Community, Interplay, Model, Overlap, Overlaps
from enemylab.laubmeier2020.model import System, constant_climate


def effects(community: Community, overlaps: Overlaps, model: Model, interplay: Interplay) -> Iterator[Scan]:
    species = len(community.predators)
    shares = np.vstack([np.full(species, 1 / species), np.eye(species)])

    def pests(between: Overlap, b0: float) -> tuple[float, list[float]]:
        """Means over the temperatures of Fig. 7."""
        areas, varied = (
            overlaps.model_copy(update={"by_species": between}),
            model.model_copy(update={"interference": b0}),
        )
        system = System.of(community, areas, "by_species", varied)
        climates = (constant_climate(celsius, model) for celsius in interplay.temperatures.values())
        mixture, *singles = np.mean(
            [system.solve(shares, each, model.tolerance) for each in climates], axis=0
        )
        return mixture, singles

    condition = f"{species} species, equal totals"
    yield Scan(
        condition,
        "separate",
        "Overlap of foraging areas, ν",
        np.linspace(0, 1, 11),
        lambda nu: pests(Overlap(within_group=nu, between_groups=nu), model.interference),
    )
    yield Scan(
        condition,
        "hindering",
        "Interference, b0",
        np.linspace(0, 10, 11),
        lambda b0: pests(overlaps.by_species, b0),
    )
