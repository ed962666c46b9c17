"""Equation 1: predators with a type II response on logistic prey.

    dP_j/dt = r_j P_j (1 − P_j/K_j) − Σ_i (a_ij/g_i) P_j C_i / S_i
    dC_i/dt = C_i Σ_j b_ij (a_ij/g_i) P_j / S_i − m_i C_i,      S_i = 1 + Σ_k h_ik P_k

a is `attack`, b `conversion`, h `handling`, K `capacity`, r `growth`, m `mortality`, and g the
number of prey in a predator's diet. `Model.saturation` says what stands for h in S.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from enemylab.errors import EnemylabError
from enemylab.karp2013.config import Model
from enemylab.karp2013.kernel import integrate
from enemylab.lanes import LANES

# RK4 is unstable beyond 2.78 e-foldings a step. A run that comes near is redone with half the step.
MOST_CHANGE_A_STEP = 2.0
MOST_HALVINGS = 8
SETTLED_SWING = 1e-3  # of K, over the last tenth of a run


@dataclass(frozen=True)
class Community:
    """Matrices are predator × prey, and zero where there is no link."""

    attack: np.ndarray
    conversion: np.ndarray
    handling: np.ndarray
    capacity: np.ndarray
    growth: np.ndarray
    mortality: np.ndarray
    name: str = "the community"

    def coefficients(self, saturation: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each link: the prey's loss a/g, the predator's gain b·a/g, and the weight in S."""
        breadth = (self.attack > 0).sum(axis=1, keepdims=True)
        loss = self.attack / breadth
        divisor = breadth if saturation == "handling_over_breadth" else 1
        factor = loss if saturation == "attack_times_handling" else 1
        return loss, self.conversion * loss, self.handling * factor / divisor


class LongRun(NamedTuple):
    """Time averages, one row a run."""

    prey: np.ndarray
    predators: np.ndarray
    settled: np.ndarray


def long_run(community: Community, present: np.ndarray, model: Model) -> LongRun:
    """Run the community once for each row of `present`, which marks the predators not removed."""
    distinct, original = np.unique(present, axis=0, return_inverse=True)
    prey = len(community.capacity)
    starts = np.hstack([np.tile(community.capacity, (len(distinct), 1)), distinct * model.initial_predators])
    means, settled = np.empty_like(starts), np.empty(len(starts), bool)
    pending = np.arange(len(starts))
    for halvings in range(MOST_HALVINGS + 1):
        means[pending], settled[pending], sound = _solve(community, starts[pending], model, halvings)
        pending = pending[~sound]
        if not len(pending):
            return LongRun(means[original, :prey], means[original, prey:], settled[original])
    raise EnemylabError(
        f"{community.name}: a run overflows or goes negative even with a step of "
        f"{model.step / 2**MOST_HALVINGS:g}. Check the traits, or lower model.step."
    )


def pair_equilibrium(community: Community, saturation: str) -> tuple[float, float, float]:
    """One predator on one prey: P*, C*, and the leading real part of the Jacobian there."""
    loss, gain, weight = (matrix.item() for matrix in community.coefficients(saturation))
    capacity, growth, mortality = (
        community.capacity.item(),
        community.growth.item(),
        community.mortality.item(),
    )
    if (gain - mortality * weight) * capacity <= mortality:  # the predator starves
        return capacity, 0.0, max(-growth, gain * capacity / (1 + weight * capacity) - mortality)
    prey = mortality / (gain - mortality * weight)
    sated = 1 + weight * prey
    predator = growth * (1 - prey / capacity) * sated / loss
    jacobian = [
        [prey * (loss * weight * predator / sated**2 - growth / capacity), -loss * prey / sated],
        [gain * predator / sated**2, 0],
    ]
    return prey, predator, np.linalg.eigvals(jacobian).real.max()


def _solve(
    community: Community, starts: np.ndarray, model: Model, halvings: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Mean densities, and whether each run settled and can be trusted."""
    loss, gain, weight = community.coefficients(model.saturation)
    steps = int(np.ceil(model.duration / model.step)) << halvings
    step = model.duration / steps
    web = (*_sparse(loss > 0, gain, weight), *_sparse(loss.T > 0, loss.T))
    vital = (community.growth, community.growth / community.capacity, community.mortality)
    results = []
    for first in range(0, len(starts), LANES):
        batch = np.resize(starts[first : first + LANES], (LANES, starts.shape[1])).T.copy()
        results.append(integrate(batch, web, vital, step, steps, round(model.average_from / step)))
    means, swings, extremes = (np.hstack(part).T[: len(starts)] for part in zip(*results, strict=True))
    fastest, lowest = extremes.T
    sound = np.isfinite(means).all(axis=1) & (lowest >= 0) & (fastest * step <= MOST_CHANGE_A_STEP)
    return means, (swings < SETTLED_SWING * community.capacity).all(axis=1), sound


def _sparse(links: np.ndarray, *matrices: np.ndarray) -> tuple[np.ndarray, ...]:
    """Compressed rows: where each row's links start, their columns, and each matrix's values."""
    starts = np.concatenate([[0], np.cumsum(links.sum(axis=1))]).astype(np.uint32)
    return starts, np.nonzero(links)[1].astype(np.uint32), *(matrix[links] for matrix in matrices)
