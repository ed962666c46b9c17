"""Consumers y on resources x, with all four mechanisms at once (eqs 1–4 and the non-additive forms).

    y_j(t+1) = y_j exp(c_j Σ_i b_ij x_i − g Σ_k y_k − d)
    x_i(t+1) = x_i exp(r (1 − x_i/K) − Σ_j b_ij y_j)       with two trophic levels
    x_i      = max(R − Σ_j b_ij y_j, 0)                    with one
    b_ij     = b̂_ij exp(a Σ_{k≠j} y_k) w / (1 + h Σ_i b̂_ij x_i),   w = 1 + h K Σb

r is `growth`, K `capacity`, R `renewal`, c `efficiency`, d `death` and Σb `total_capture`. The
paper's type II parameter b is h here. b̂ is a Gaussian of width σ along the line of resources.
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
    """b̂, consumer × resource. Each row sums to Σb."""
    distance = np.arange(model.resources) - preferred_resources(model)[:, None]
    shape = 1.0 * (distance == 0) if sigma == 0 else np.exp(-0.5 * (distance / sigma) ** 2)
    # Rounded, so that a last bit of the system's exp cannot steer a chaotic run.
    return np.round(model.total_capture * shape / shape.sum(axis=1, keepdims=True), 12)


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
    def _packed(self) -> tuple[np.ndarray, np.ndarray]:
        return kernel.in_packs(self.capture), kernel.in_packs(self.capture.T)

    def empty(self) -> State:
        consumers, resources = self.capture.shape
        x = np.full(resources, self.model.capacity if self.curve.levels == 2 else self.model.renewal)
        return State(x, np.zeros(consumers), x, np.zeros(consumers), "settled")

    def introduce(self, state: State, invaders: int | np.ndarray) -> State:
        """Add consumers at the inoculum, and run to equilibrium."""
        x, y, model, limits = state.x.copy(), state.y.copy(), self.model, self.iteration
        y[invaders] += limits.inoculum
        levels, _, g, a, h = self.curve
        vital = (model.growth, model.capacity, model.renewal, model.death)
        scaling = 1 + h * model.capacity * model.total_capture
        rules = (levels == 2, model.responds_to == "next", *map(float, (*vital, g, a, h, scaling)))
        stops = (limits.extinction, limits.tolerance, limits.window, limits.most_steps)
        ending, mean_x, mean_y = kernel.equilibrate(x, y, self._packed, self.efficiency, rules, stops)
        if ending == kernel.EXPLODED:
            mean_x[:] = mean_y[:] = np.nan
        return State(x, y, mean_x, mean_y, ENDINGS[ending])


def assemble(system: System, orders: np.ndarray) -> tuple[list[State], np.ndarray]:
    """Introduce the consumers of each order in turn: the states reached, and which one after each step.

    Many orders pass through the same equilibrium, so each invasion of it is run only once.
    """
    states = [system.empty()]
    known: dict[object, int] = {}
    successor: dict[tuple[int, int], int] = {}
    reached = np.empty(orders.shape, int)
    for row, order in enumerate(orders.tolist()):
        at = 0
        for column, invader in enumerate(order):
            if (at, invader) not in successor:
                state = system.introduce(states[at], invader)
                successor[at, invader] = known.setdefault(_identity(state) or len(states), len(states))
                if successor[at, invader] == len(states):
                    states.append(state)
            reached[row, column] = at = successor[at, invader]
    return states, reached


def _identity(state: State) -> bytes | None:
    """The survivors are not enough: the same ones can have several equilibria."""
    if state.ending != "settled":
        return None
    densities = np.concatenate([state.x, state.y])
    return np.rint(densities * 1e5).astype(int).tobytes() + (densities > 0).tobytes()
