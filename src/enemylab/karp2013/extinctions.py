"""The six orders in which predators are lost, and what the losses do to pest control."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import groupby, product

import numpy as np
import pandas as pd

from enemylab.karp2013.config import SCENARIOS, Losses, Model
from enemylab.karp2013.model import Community, LongRun, long_run


@dataclass(frozen=True)
class Orders:
    """Who is left after each loss in one web. `random` is keyed by scenario and severity."""

    losses: Losses
    random: Callable[[str, int], np.random.Generator]
    _drawn: dict[tuple[str, bytes], np.ndarray] = field(default_factory=dict)

    def left(self, scenario: str, score: np.ndarray) -> np.ndarray:
        """A row for each severity and replicate. Most scores do not depend on the traits, so they recur."""
        if (key := (scenario, score.tobytes())) not in self._drawn:
            # Abundances hardly ever tie, except by the accident of identical traits.
            by_level = self.losses.pick == "level" and scenario != "rare"
            pick_mean, rows = self.losses.pick_mean * (scenario in SCENARIOS), []
            for lost in self.losses.severities:
                random, replicates = self.random(scenario, lost), range(self.losses.replicates)
                rows += [survivors(score, lost, by_level, pick_mean, random) for _ in replicates]
            self._drawn[key] = np.array(rows)
        return self._drawn[key]


def loss_experiment(
    community: Community,
    pests: np.ndarray,
    model: Model,
    orders: Orders,
    abundance: np.ndarray,
    exact_orders: Mapping[str, np.ndarray] | None = None,
) -> pd.DataFrame:
    """One row a run. The first has the scenario `intact`, in which the predators reach `abundance`.

    `exact_orders` are further scenarios, whose scores are followed without the Poisson pick.
    """
    links, losses = community.links, orders.losses
    everyone = np.ones((1, len(links)), bool)
    ranking = scores(links, abundance, losses.redundant) | dict(exact_orders or {})
    runs = [("intact", 0, 0), *product(ranking, losses.severities, range(losses.replicates))]
    present = np.vstack([everyone, *(orders.left(*each) for each in ranking.items())])
    scenario, lost, replicate = map(np.array, zip(*runs, strict=True))
    about = {"scenario": scenario, "lost": lost, "replicate": replicate, "proportion_lost": lost / len(links)}
    return pd.DataFrame(about | outcomes(community, pests, present, long_run(community, present, model)))


def outcomes(community: Community, pests: np.ndarray, present: np.ndarray, result: LongRun) -> dict:
    """Pest control (% below K), pest coverage, and the mean abundance of the predators not removed."""
    reduction = 100 * (1 - result.prey / community.capacity)
    covered = present @ community.links
    return {
        "control": reduction[:, pests.ravel()].mean(axis=1),
        "coverage": covered[:, pests.ravel()].mean(axis=1),
        "abundance": result.predators.sum(axis=1) / np.maximum(present.sum(axis=1), 1),
        "settled": result.settled,
    }


def scores(links: np.ndarray, abundance: np.ndarray, redundant: str) -> dict[str, np.ndarray]:
    """For each scenario a score for each predator. Low scores go first."""
    breadth, enemies = links.sum(axis=1), links.sum(axis=0)
    fewest = np.where(links, enemies, len(links)).min(axis=1)
    most = (links * enemies).max(axis=1)
    return {
        "random": np.zeros(len(links)),
        "rare": abundance,
        "generalist": -breadth,
        "specialist": breadth,
        "redundant": -most if redundant == "most_shared" else -fewest,
        "unique": fewest,
    }


def survivors(
    score: np.ndarray, lost: int, by_level: bool, pick_mean: float, random: np.random.Generator
) -> np.ndarray:
    """Remove predators one at a time, each from a Poisson-drawn place in the queue.

    A place is one predator (by rank) or all those with the same score (by level). Ties are random.
    """
    order = np.lexsort((random.random(len(score)), score)).tolist()
    draws, present = random.poisson(pick_mean, lost).tolist(), np.ones(len(score), bool)
    if not by_level:
        present[[order.pop(min(draw, len(order) - 1)) for draw in draws]] = False
        return present
    queue = [list(holders) for _, holders in groupby(order, score.tolist().__getitem__)]
    for draw in draws:
        place = min(draw, len(queue) - 1)
        present[queue[place].pop()] = False
        if not queue[place]:
            del queue[place]
    return present
