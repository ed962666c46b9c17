"""The sampling effect on one resource: the pool of consumers, and eqs A1–A3."""

import numpy as np

from enemylab.ives2005.config import Model, Sampling


def pool(model: Model, sampling: Sampling, varies: str) -> tuple[np.ndarray, np.ndarray]:
    """b and c of each consumer. Their product, and so the resource left, is the same whichever `varies`."""
    capture = 1 / np.linspace(sampling.least_inverse_capture, sampling.most_inverse_capture, model.consumers)
    if varies == "capture":
        return capture, np.full(model.consumers, model.efficiency)
    return np.full(model.consumers, capture.mean()), model.efficiency * capture / capture.mean()


def expected_least(values: np.ndarray, m: int) -> float:
    """Eq. A1: the mean of the least of m values, drawn without replacement."""
    expectation, none_better = 0.0, 1.0
    for rank, value in enumerate(np.sort(values)):
        chance = min(m / (len(values) - rank), 1)
        expectation += none_better * chance * value
        none_better *= 1 - chance
    return expectation


def expected_densities(
    model: Model, sampling: Sampling, varies: str, levels: int, m: int
) -> tuple[float, float]:
    """E[x*] and E[y*], by eqs A1 and A2, or A3 where capture varies."""
    capture, efficiency = pool(model, sampling, varies)
    full, scale = (model.capacity, sampling.growth / model.capacity) if levels == 2 else (model.renewal, 1)
    left = np.minimum(sampling.death / (efficiency * capture), full)
    resource = expected_least(left, m)
    if varies == "efficiency":
        return resource, scale * (full - resource) / capture[0]
    return resource, scale * model.efficiency / sampling.death * (
        full * resource - expected_least(left**2, m)
    )
