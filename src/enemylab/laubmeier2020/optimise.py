"""The shares of the predators that minimise the mean prey density: SLSQP from several starts."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from enemylab.laubmeier2020.config import Community, Optimiser
from enemylab.laubmeier2020.model import Climate, System
from enemylab.seeds import stream

Objective = Callable[[np.ndarray], tuple[float, np.ndarray]]
SAME_OPTIMUM = 0.02  # in every share
COARSE, FINE = 1e-8, 1e-14  # SLSQP's precision in a search, and in an answer


class Optimum(NamedTuple):
    shares: np.ndarray
    mean_prey: float
    kkt_residual: float


def field_shares(community: Community) -> np.ndarray:
    return np.array([predator.density for predator in community.predators]) / community.total


def starting_shares(community: Community, optimiser: Optimiser) -> np.ndarray:
    """The field community and each species alone, or else uniformly random shares."""
    species = len(community.predators)
    if optimiser.random_starts:
        random = stream(optimiser.start_seed, "laubmeier2020", "starts")
        return random.dirichlet(np.ones(species), optimiser.random_starts)
    return np.vstack([field_shares(community), np.eye(species)])


def best_community(
    system: System, climate: Climate, starts: np.ndarray, optimiser: Optimiser, tolerance: float
) -> Optimum:
    """Search from every start with long steps, then refine the ends that could be best."""
    candidates = search(system, climate, starts, optimiser.search_tolerance)
    return refine(system, climate, candidates, tolerance)


def follow(
    systems: Sequence[System], climate: Climate, starts: np.ndarray, optimiser: Optimiser, tolerance: float
) -> Iterator[Optimum]:
    """The best community of each system, as competition within species grows from one to the next.

    Competition evens the shares out and merges local optima, so each search starts from those of the last.
    """
    per_day = 0
    for system in systems:
        if optimiser.random_starts:
            yield best_community(system, climate, starts, optimiser, tolerance)
        elif len(starts) == 1:  # no rival is left to rule out
            per_day = per_day or system.steps_a_day(starts, climate, tolerance)
            optimum = descend(system.objective(climate, per_day), starts[0], FINE)
            if (needed := system.steps_a_day(optimum.shares, climate, tolerance)) != per_day:
                optimum, per_day = descend(system.objective(climate, needed), optimum.shares, FINE), needed
            starts = optimum.shares[None]
            yield optimum
        else:
            starts = search(system, climate, starts, optimiser.search_tolerance, margin=np.inf)
            values = system.solve(starts, climate, optimiser.search_tolerance)
            rivals = starts[values <= values.min() * (1 + 4 * optimiser.search_tolerance)]
            yield refine(system, climate, rivals, tolerance)


def search(
    system: System, climate: Climate, starts: np.ndarray, tolerance: float, margin: float = 0
) -> np.ndarray:
    """The distinct local optima that lie within the solver's error, and `margin`, of the best."""
    objective = system.objective(climate, system.steps_a_day(starts, climate, tolerance))
    ends = sorted((descend(objective, start, COARSE) for start in starts), key=lambda end: end.mean_prey)
    distinct: list[np.ndarray] = []
    for shares, mean_prey, _ in ends:
        is_new = all(abs(shares - other).max() > SAME_OPTIMUM for other in distinct)
        if is_new and mean_prey <= ends[0].mean_prey * (1 + 4 * tolerance + margin):
            distinct.append(shares)
    return np.array(distinct)


def refine(system: System, climate: Climate, candidates: np.ndarray, tolerance: float) -> Optimum:
    per_day = max(system.steps_a_day(shares, climate, tolerance) for shares in candidates)
    objective = system.objective(climate, per_day)
    return min((descend(objective, shares, FINE) for shares in candidates), key=lambda end: end.mean_prey)


def remembering(objective: Objective) -> Objective:
    """Cheaper than SciPy's `jac=True`, and it covers the start and the end too."""
    seen: dict[bytes, tuple[float, np.ndarray]] = {}

    def at(shares: np.ndarray) -> tuple[float, np.ndarray]:
        key = shares.tobytes()
        if key not in seen:
            seen[key] = objective(shares)
        return seen[key]

    return at


def descend(objective: Objective, start: np.ndarray, precision: float) -> Optimum:
    at = remembering(objective)
    # SLSQP takes the curvature to be 1 at first, so a flat objective is scaled up to suit it.
    origin, slope = at(start)
    scale = 1 / np.clip(np.ptp(slope), 1e-6, 1)
    ones = np.ones(len(start))
    result = minimize(
        lambda shares: (at(shares)[0] - origin) * scale,
        start,
        jac=lambda shares: at(shares)[1] * scale,
        method="SLSQP",
        bounds=[(0, None)] * len(start),
        constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1, "jac": lambda _: ones},
        options={"ftol": precision, "maxiter": 500},
    )
    # A failed run can end off the simplex, where more predators than allowed would look best.
    shares = onto_simplex(result.x if np.isfinite(result.x).all() else start)
    value, gradient = at(shares)
    return Optimum(shares, float(np.exp(value)), kkt_residual(shares, gradient))


def kkt_residual(shares: np.ndarray, gradient: np.ndarray) -> float:
    """How far a projected gradient step on ln C moves any share: 0 exactly where the KKT conditions hold."""
    return float(abs(shares - onto_simplex(shares - gradient)).max())


def onto_simplex(point: np.ndarray) -> np.ndarray:
    """The nearest non-negative shares that sum to 1."""
    shifts = (np.cumsum(np.sort(point)[::-1]) - 1) / np.arange(1, len(point) + 1)
    return np.maximum(point - shifts.max(), 0)
