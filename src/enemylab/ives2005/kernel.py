"""The map of model.py, iterated until it settles or shows that it will not."""

import numpy as np

from enemylab.compiled import exp, helper, kernel
from enemylab.lanes import LANES, load, spread, store

SETTLED, FLUCTUATING, OUT_OF_STEPS, EXPLODED = range(4)
# Synergy can feed on itself beyond what a float holds, so growth is capped at e^30 a step. A run that
# needs the cap and does not settle afterwards has no densities that could be reported.
MOST_EXPONENT = 30.0
SUSTAINED = 0.9  # a swing that keeps this much of its size over half a window is not dying out
LEAST_SWING = 1e-4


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


@kernel
def equilibrate(
    x: np.ndarray, y: np.ndarray, capture: tuple, efficiency: np.ndarray, rules: tuple, limits: tuple
) -> tuple[int, int, np.ndarray]:
    """Advance x and y in place. Returns how the run ended, its steps, and its mean densities, x then y.

    `capture` holds b̂ and its transpose, each `in_packs`.
    """
    dynamic, responds_to_next, r, capacity, renewal, death, g, a, h, scaling = rules
    extinction, tolerance, window, most_steps = limits
    n, m = len(x), len(y)
    by_consumer, by_resource = capture
    pressures, intakes = np.zeros((len(by_consumer) // m, LANES)), np.zeros((len(by_resource) // n, LANES))
    pressure, intake = pressures.ravel(), intakes.ravel()
    boost, effort = np.full(m, scaling), np.zeros(m)
    mean, mark = np.zeros(n + m), y.copy()
    path, swing, half, countdown, halves = 0.0, 0.0, window // 2, window // 2, 0
    capped = False

    for step in range(1, most_steps + 1):
        total = 0.0
        for j in range(m):
            total += y[j]
        if a != 0:
            for j in range(m):
                boost[j] = scaling * exp(min(a * (total - y[j]), MOST_EXPONENT))

        # With one level and a type II response, x appears on both sides of eq. 3: repeat until it agrees.
        fastest = 0.0
        for _ in range(1000):
            if h > 0 or (dynamic and not responds_to_next):
                _multiply(x, by_resource, intakes)
            for j in range(m):
                effort[j] = boost[j] * y[j]
                if h > 0 and y[j] > 0:
                    effort[j] /= 1 + h * intake[j]
            _multiply(effort, by_consumer, pressures)
            if dynamic:
                break
            shift = 0.0
            for i in range(n):
                left = max(renewal - pressure[i], 0.0)
                shift, x[i] = max(shift, abs(left - x[i])), left
            if h == 0 or shift < 0.01 * tolerance:
                break

        if dynamic:
            for i in range(n):
                if x[i] > 0:
                    rate = r - r / capacity * x[i] - pressure[i]
                    fastest = max(fastest, abs(rate))
                    x[i] *= _growth_factor(rate)
                    if x[i] < extinction:
                        x[i], fastest = 0.0, np.inf
        if responds_to_next or not dynamic:
            _multiply(x, by_resource, intakes)
        for j in range(m):
            if y[j] > 0:
                eaten = intake[j] / (1 + h * intake[j]) if h > 0 else intake[j]
                rate = efficiency[j] * boost[j] * eaten - g * total - death
                fastest = max(fastest, abs(rate))
                capped |= rate > MOST_EXPONENT
                new = y[j] * _growth_factor(rate)
                if new < extinction:
                    new, fastest = 0.0, np.inf
                path, y[j] = path + abs(new - y[j]), new

        settled = fastest < tolerance
        if settled:
            mean[:] = 0.0
        for i in range(n):
            mean[i] += x[i]
        for j in range(m):
            mean[n + j] += y[j]
        if settled:
            return SETTLED, step, mean

        countdown -= 1
        if countdown == 0:
            # The swing is the distance travelled beyond the net change, so slow exclusion has none.
            for j in range(m):
                path, mark[j] = path - abs(y[j] - mark[j]), y[j]
            halves += 1
            if halves % 2 == 0:
                sustained = halves >= 4 and swing > LEAST_SWING and path >= SUSTAINED * swing
                if sustained or step + 2 * half > most_steps:
                    for i in range(n + m):
                        mean[i] /= 2 * half
                    return EXPLODED if capped else FLUCTUATING if sustained else OUT_OF_STEPS, step, mean
                mean[:] = 0.0
            path, swing, countdown = 0.0, path, half
    return OUT_OF_STEPS, most_steps, mean


@helper
def _growth_factor(rate: float) -> float:
    # Nearly all steps are spent in slow exclusion, where a cubic is exact to the last bit.
    if abs(rate) < 1e-4:
        return 1 + rate * (1 + rate * (1 / 2 + rate * (1 / 6)))
    return exp(min(rate, MOST_EXPONENT))
