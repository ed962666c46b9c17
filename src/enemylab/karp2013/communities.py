"""Random food webs, their pests and their traits."""

import numpy as np

from enemylab.karp2013.config import Traits, Webs
from enemylab.karp2013.model import Community


def draw_web(webs: Webs, diet: str, random: np.random.Generator) -> np.ndarray:
    """Links, predator × prey. Each diet is a run of adjacent prey on a ring."""
    first = random.integers(webs.prey, size=(webs.predators, 1))
    if diet == "poisson":
        breadth = 1 + random.poisson(webs.poisson_mean, first.shape)
    else:
        breadth = 1 + random.integers(webs.uniform_most, size=first.shape)
    return (np.arange(webs.prey) - first) % webs.prey < breadth


def draw_pests(webs: Webs, random: np.random.Generator) -> np.ndarray:
    """One row of prey indices for each set of pests."""
    return np.array([random.choice(webs.prey, webs.pests, replace=False) for _ in range(webs.pest_sets)])


def draw_traits(
    links: np.ndarray, means: Traits, sd: float, random: np.random.Generator, name: str
) -> Community:
    """Normal traits, with `sd` as a share of each mean. Equal generators give equal deviates at any SD."""
    predators, prey = links.shape
    shapes = dict.fromkeys(("attack", "conversion", "handling"), links.shape)
    shapes |= {"capacity": (prey,), "growth": (prey,), "mortality": (predators,)}
    # All are drawn before any is redrawn, so that a redraw does not shift the others.
    factors = {trait: 1 + sd * random.standard_normal(shape) for trait, shape in shapes.items()}
    for factor in factors.values():
        while (impossible := factor <= 0).any():
            factor[impossible] = 1 + sd * random.standard_normal(impossible.sum())
    # Rounded, so that a last bit of the system's logarithm cannot steer a chaotic run.
    values = {trait: getattr(means, trait) * factor.round(10) for trait, factor in factors.items()}
    return Community(**{trait: v * links if v.ndim == 2 else v for trait, v in values.items()}, name=name)
