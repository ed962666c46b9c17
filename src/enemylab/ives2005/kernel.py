"""The map of model.py, iterated until it settles or shows that it will not."""

from typing import Any

import numpy as np

from enemylab.compiled import exp, helper, kernel
from enemylab.lanes import LANES, any_less, if_less, load, spread, store

SETTLED, FLUCTUATING, OUT_OF_STEPS, EXPLODED = range(4)
# Synergy can feed on itself beyond what a float holds, so growth is capped at e^30 a step. A run that
# needs the cap and does not settle afterwards has no densities that could be reported.
MOST_EXPONENT = 30.0
SUSTAINED = 0.9  # a swing that keeps this much of its size over half a window is not dying out
LEAST_SWING = 1e-4
SLOW = 1e-4  # a rate below which the cubic in `_grow` suffices


def in_packs(matrix: np.ndarray) -> np.ndarray:
    """The matrix as `_multiply` wants it: each block of LANES columns, one under another."""
    padded = np.pad(matrix, ((0, 0), (0, -matrix.shape[1] % LANES)))
    return np.ascontiguousarray(np.vstack(np.hsplit(padded, padded.shape[1] // LANES)))


@helper
def _multiply(vector: np.ndarray, matrix: np.ndarray, product: np.ndarray) -> None:
    for block in range(len(product)):
        total = spread(0.0)
        for row in range(len(vector)):
            if vector[row] != 0:
                total += vector[row] * load(matrix, block * len(vector) + row)
        store(product, block, total)


@helper
def _grow(densities: np.ndarray, block: int, rate: Any, extinction: float, tolerance: float) -> bool:
    """Multiply the living by e^rate, and remove the extinct. Is any of them still on the move?"""
    old = load(densities, block)
    rate = if_less(0.0, old, rate, 0.0)
    size = max(rate, 0.0 - rate)
    # Nearly all steps are spent in slow exclusion, where a cubic is exact to the last bit.
    factor = 1.0 + rate * (1.0 + rate * (1 / 2 + rate * (1 / 6)))
    if any_less(SLOW, size):
        factor = if_less(SLOW, size, exp(min(rate, MOST_EXPONENT)), factor)
    new = old * factor
    store(densities, block, if_less(new, extinction, 0.0, new))
    return any_less(tolerance, size) or any_less(0.0, if_less(new, extinction, old, 0.0))


@kernel
def equilibrate(
    resources: np.ndarray,
    consumers: np.ndarray,
    capture: tuple,
    efficiency: np.ndarray,
    rules: tuple,
    limits: tuple,
) -> tuple[int, np.ndarray, np.ndarray]:
    """Advance the densities in place. Returns how the run ended, and their means over its last window.

    `capture` holds b̂ and its transpose, each `in_packs`.
    """
    dynamic, responds_to_next, nominal, r, capacity, renewal, death, g, a, own, h, scaling = rules
    extinction, tolerance, window, most_steps = limits
    n, m = len(resources), len(consumers)
    by_consumer, by_resource = capture
    # Plural names hold packs of species, and singular ones are the same memory species by species.
    of_x, of_y = np.zeros((3, len(by_consumer) // m, LANES)), np.zeros((8, len(by_resource) // n, LANES))
    xs, pressures, x_sums = of_x[0], of_x[1], of_x[2]
    ys, intakes, y_sums, boosts = of_y[0], of_y[1], of_y[2], of_y[3]
    efforts, efficiencies, paths, marks = of_y[4], of_y[5], of_y[6], of_y[7]
    x, y, pressure, effort = xs.ravel()[:n], ys.ravel()[:m], pressures.ravel(), efforts.ravel()[:m]
    _copy(resources, x)
    _copy(consumers, y)
    _copy(consumers, marks.ravel())
    _copy(efficiency, efficiencies.ravel())
    boosts[:] = scaling
    swing, half, countdown, halves = 0.0, window // 2, window // 2, 0
    capped, ending, span = False, OUT_OF_STEPS, 1

    for step in range(1, most_steps + 1):
        total = 0.0
        if a != 0 or g != 0:
            for j in range(m):
                total += y[j]
        if a != 0:
            for k in range(len(ys)):
                store(boosts, k, scaling * exp(min(a * (total - own * load(ys, k)), MOST_EXPONENT)))

        # With one level and a type II response, x appears on both sides of eq. 3: repeat until it agrees.
        for _ in range(1000):
            if h > 0 or (dynamic and not responds_to_next):
                _multiply(x, by_resource, intakes)
            for k in range(len(ys)):
                hunting = load(boosts, k) * load(ys, k)
                store(efforts, k, hunting / (1.0 + h * load(intakes, k)) if h > 0 else hunting)
            _multiply(y if nominal else effort, by_consumer, pressures)
            if dynamic:
                break
            shift = 0.0
            for i in range(n):
                left = max(renewal - pressure[i], 0.0)
                shift, x[i] = max(shift, abs(left - x[i])), left
            if h == 0 or nominal or shift < 0.01 * tolerance:
                break

        moving = False
        for k in range(len(xs)):
            if dynamic:
                rate = r - r / capacity * load(xs, k) - load(pressures, k)
                moving |= _grow(xs, k, rate, extinction, tolerance)
            store(x_sums, k, load(x_sums, k) + load(xs, k))
        if responds_to_next or not dynamic:
            _multiply(x, by_resource, intakes)
        for k in range(len(ys)):
            old, intake = load(ys, k), load(intakes, k)
            eaten = intake / (1.0 + h * intake) if h > 0 else intake
            rate = load(efficiencies, k) * load(boosts, k) * eaten - g * total - death
            capped |= any_less(MOST_EXPONENT, if_less(0.0, old, rate, 0.0))
            moving |= _grow(ys, k, rate, extinction, tolerance)
            change = load(ys, k) - old
            store(paths, k, load(paths, k) + max(change, 0.0 - change))
            store(y_sums, k, load(y_sums, k) + load(ys, k))
        if not moving:
            ending = SETTLED
            _copy(x, x_sums.ravel())
            _copy(y, y_sums.ravel())
            break

        countdown -= 1
        if countdown == 0:
            # The swing is the distance travelled beyond the net change, so slow exclusion has none.
            path, travelled, mark = 0.0, paths.ravel(), marks.ravel()
            for j in range(m):
                path += travelled[j] - abs(y[j] - mark[j])
                travelled[j], mark[j] = 0.0, y[j]
            halves += 1
            if halves % 2 == 0:
                sustained = halves >= 4 and swing > LEAST_SWING and path >= SUSTAINED * swing
                if sustained or step + 2 * half > most_steps:
                    ending = EXPLODED if capped else FLUCTUATING if sustained else OUT_OF_STEPS
                    span = 2 * half
                    break
                x_sums[:] = 0.0
                y_sums[:] = 0.0
            swing, countdown = path, half

    _copy(x, resources)
    _copy(y, consumers)
    return ending, x_sums.ravel()[:n] / span, y_sums.ravel()[:m] / span


@helper
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for index in range(len(source)):
        target[index] = source[index]
