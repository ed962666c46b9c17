"""The six orders in which predators are lost, and what the losses do to pest control."""

from collections.abc import Callable, Mapping
from itertools import groupby, product

import numpy as np
import pandas as pd

from enemylab.karp2013.config import SCENARIOS, Losses, Model
from enemylab.karp2013.model import Community, LongRun, long_run


def loss_experiment(
    community: Community,
    pests: np.ndarray,
    model: Model,
    losses: Losses,
    random: Callable[[str, int], np.random.Generator],
    exact_orders: Mapping[str, np.ndarray] | None = None,
) -> pd.DataFrame:
    """One row a run. The first has the scenario `intact`; `random` is keyed by scenario and severity.

    `exact_orders` are further scenarios, whose scores are followed without the Poisson pick.
    """
    links = community.attack > 0
    everyone = np.ones((1, len(links)), bool)
    intact = long_run(community, everyone, model)
    ranking = scores(links, intact.predators[0], losses.redundant) | dict(exact_orders or {})
    runs, present = [("intact", 0, 0)], [everyone[0]]
    for scenario, lost in product(ranking, losses.severities):
        generator = random(scenario, lost)
        # Abundances hardly ever tie, except by the accident of identical traits.
        by_level = losses.pick == "level" and scenario != "rare"
        pick_mean = losses.pick_mean * (scenario in SCENARIOS)
        for replicate in range(losses.replicates):
            runs.append((scenario, lost, replicate))
            present.append(survivors(ranking[scenario], lost, by_level, pick_mean, generator))
    keys = dict(zip(("scenario", "lost", "replicate"), map(np.array, zip(*runs, strict=True)), strict=True))
    kept = np.array(present)
    outcome = outcomes(community, pests, kept, long_run(community, kept, model))
    return pd.DataFrame(keys | {"proportion_lost": keys["lost"] / len(links)} | outcome)


def outcomes(community: Community, pests: np.ndarray, present: np.ndarray, result: LongRun) -> dict:
    """Pest control (% below K), pest coverage, and the mean abundance of the predators not removed."""
    reduction = 100 * (1 - result.prey / community.capacity)
    covered = present @ (community.attack > 0)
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
