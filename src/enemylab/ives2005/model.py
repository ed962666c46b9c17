"""Consumers y on resources x, with all four mechanisms at once (eqs 1–4 and the non-additive forms).

    y_j(t+1) = y_j exp(c_j Σ_i b_ij x_i − g Σ_k y_k − d)
    x_i(t+1) = x_i exp(r (1 − x_i/K) − Σ_j b_ij y_j)       with two trophic levels
    x_i      = max(R − Σ_j b_ij y_j, 0)                    with one
    b_ij     = b̂_ij exp(a Σ_{k≠j} y_k) w / (1 + h Σ_i b̂_ij x_i),   w = 1 + h K Σb

r is `growth`, K `capacity`, R `renewal`, c `efficiency`, d `death` and Σb `total_capture`. The
paper's type II parameter b is h here. b̂ is a Gaussian of width σ along the `niche_axis`.
Three settings depart from these equations: `interaction_scale` multiplies a, `interaction_includes_self`
sums over every k, and a nominal `depletion` puts b̂ for b where x is renewed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from enemylab.ives2005 import kernel
from enemylab.ives2005.config import Curve, Iteration, Model

ENDINGS = ("settled", "fluctuating", "out_of_steps", "exploded")


class State(NamedTuple):
    """Where a run ended. The means equal x and y if it settled, and cover its last window if not."""

    x: np.ndarray
    y: np.ndarray
    mean_x: np.ndarray
    mean_y: np.ndarray
    ending: str


def preferred_resources(model: Model) -> np.ndarray:
    return np.rint(np.linspace(0, model.resources - 1, model.consumers)).astype(int)


def capture_rates(model: Model, sigma: float) -> np.ndarray:
    """b̂, consumer × resource. On a line, the consumers cannot have both equal totals and equal peaks."""
    distance = abs(np.arange(model.resources) - preferred_resources(model)[:, None])
    if model.niche_axis == "ring":
        distance = np.minimum(distance, model.resources - distance)
    shape = 1.0 * (distance == 0) if sigma == 0 else np.exp(-0.5 * (distance / sigma) ** 2)
    totals = shape.sum(axis=1, keepdims=True)
    if model.niche_axis == "equal_peaks":
        totals = totals.mean()
    # Rounded, so that a last bit of the system's exp cannot steer a chaotic run.
    return np.round(model.total_capture * shape / totals, 12)


def step(system: "System", x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One step of the map, as its equations read. The kernel is tested against this."""
    model, (levels, _, g, a, h), nominal = system.model, system.curve, system.capture
    others = y.sum() - y * (not model.interaction_includes_self)
    boost = np.exp(model.interaction_scale * a * others) * (1 + h * model.capacity * model.total_capture)

    def b(x: np.ndarray) -> np.ndarray:
        return nominal * (boost / (1 + h * nominal @ x))[:, None]

    if levels == 2:
        following = x * np.exp(model.growth * (1 - x / model.capacity) - y @ b(x))
        seen = following if model.responds_to == "next" else x
    else:
        for _ in range(1000):  # with a type II response, x is on both sides of eq. 3
            x = np.maximum(model.renewal - y @ (nominal if model.depletion == "nominal" else b(x)), 0)
        seen = following = x
    return following, y * np.exp(system.efficiency * (b(seen) @ seen) - g * y.sum() - model.death)


@dataclass(frozen=True)
class System:
    capture: np.ndarray
    efficiency: np.ndarray
    curve: Curve
    model: Model
    iteration: Iteration

    @classmethod
    def of(cls, curve: Curve, model: Model, iteration: Iteration) -> "System":
        return cls(
            capture_rates(model, curve.sigma),
            np.full(model.consumers, model.efficiency),
            curve,
            model,
            iteration,
        )

    @cached_property
    def _packed(self) -> tuple[tuple, tuple]:
        return kernel.in_packs(self.capture), kernel.in_packs(self.capture.T)

    def empty(self) -> State:
        consumers, resources = self.capture.shape
        x = np.full(resources, self.model.capacity if self.curve.levels == 2 else self.model.renewal)
        return State(x, np.zeros(consumers), x, np.zeros(consumers), "settled")

    @cached_property
    def _rules(self) -> tuple[tuple, tuple]:
        (levels, _, g, a, h), model, limits = self.curve, self.model, self.iteration
        vital = (model.growth, model.capacity, model.renewal, model.death)
        scaling = 1 + h * model.capacity * model.total_capture
        switches = (levels == 2, model.responds_to == "next", levels == 1 and model.depletion == "nominal")
        own = 0 if model.interaction_includes_self else 1
        rules = (*switches, *map(float, (*vital, g, model.interaction_scale * a, own, h, scaling)))
        return rules, (limits.extinction, limits.tolerance, limits.window, limits.most_steps)

    def introduce(self, state: State, invaders: int | np.ndarray) -> State:
        """Add consumers at the inoculum, and run to equilibrium."""
        x, y = state.x.copy(), state.y.copy()
        y[invaders] += self.iteration.inoculum
        ending, mean_x, mean_y = kernel.equilibrate(x, y, self._packed, self.efficiency, *self._rules)
        if ending == kernel.EXPLODED:
            mean_x[:] = mean_y[:] = np.nan
        return State(x, y, mean_x, mean_y, ENDINGS[ending])
