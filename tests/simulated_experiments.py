"""Predation experiments with a known mechanism, written without the package's model."""

from functools import cache

import numpy as np
from scipy.integrate import solve_ivp

from enemylab.readers.experiments import Experiment

DESIGNS = {
    "additive": [(0, 0), (2, 0), (0, 2), (2, 2)],
    "substitutive": [(0, 0), (4, 0), (0, 4), (2, 2)],
    "both": [(0, 0), (2, 0), (4, 0), (0, 2), (0, 4), (2, 2)],
}
MECHANISMS = ("redundant", "complementary", "antagonistic", "synergistic", "satiated")
CONTROL_SURVIVAL, CONTROL_GROWTH, PREY = 0.9, 3, 100


def left_by_type_ii(prey, predators, attack, handling):
    """dN/dt = −Σ a P N / (1 + a h N) over one unit of time, as a share of the start."""
    attack, handling = np.array(attack), np.array(handling)
    run = solve_ivp(
        lambda _, n: -n * np.sum(attack * predators / (1 + attack * handling * n)),
        (0, 1),
        [prey],
        rtol=1e-10,
        atol=1e-12,
    )
    return run.y[0, -1] / prey


@cache
def escaping(mechanism, a, b):
    if mechanism == "satiated":
        return left_by_type_ii(PREY, (a, b), (1.5, 1.2), (0.04, 0.05))
    mixed = a > 0 and b > 0
    if mechanism in ("redundant", "antagonistic"):
        return (0.75**a * 0.8**b) ** (0.3 if mixed and mechanism == "antagonistic" else 1)
    return (0.5 * 0.4**a + 0.5 * 0.5**b) * (0.3 if mixed and mechanism == "synergistic" else 1)


def simulate(mechanism, design, replicates, random, reproducing=False):
    """An overdispersed experiment, and each treatment's true mean by its name in survival.csv."""
    level = CONTROL_GROWTH if reproducing else CONTROL_SURVIVAL
    means = {counts: level * escaping(mechanism, *counts) for counts in DESIGNS[design]}
    predators, mean = np.repeat(list(means), replicates, axis=0), np.repeat(list(means.values()), replicates)
    if reproducing:
        survived = random.poisson(PREY * random.gamma(40, mean / 40))
    else:
        survived = random.binomial(PREY, random.beta(60 * mean, 60 * (1 - mean)))
    names = (
        " + ".join(f"{n} {name}" for n, name in zip(counts, "ab", strict=True) if n) or "control"
        for counts in means
    )
    experiment = Experiment(["a", "b"], 1.0 * predators, 1.0 * survived, np.full(len(mean), 1.0 * PREY))
    return experiment, dict(zip(names, means.values(), strict=True))
