"""Runge-Kutta integration of equation 1, for LANES sets of predators of one web at once.

Arrays have a row for each species, prey first, and a column for each run.
"""

import numpy as np

from enemylab.compiled import kernel
from enemylab.lanes import LANES, if_less, load, spread, store

# Starving predators would otherwise decay into denormal numbers, which are very slow.
FLOOR = 1e-150


@kernel
def integrate(
    density: np.ndarray, web: tuple, vital: tuple, step: float, steps: int, unaveraged: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Mean densities, each prey's swing at the end, and the fastest rate and lowest density seen."""
    diet_start, diet, gain, weight, enemy_start, enemies, loss = web
    growth, crowding, mortality = vital
    species, prey = len(density), len(growth)
    work = np.zeros((8, species, LANES))
    stage, rate, hunting, total, mean, floor = work[0], work[1], work[2], work[3], work[4], work[5]
    high, low = work[6], work[7]
    for i in range(species):
        store(stage, i, load(density, i))
        store(floor, i, min(load(density, i), FLOOR))  # a removed predator stays at 0
        store(low, i, spread(np.inf))
    fastest, lowest = spread(0.0), spread(0.0)

    for time in range(steps):
        for order in range(4):
            for i in range(species - prey):
                eaten, sated = spread(0.0), spread(1.0)
                for link in range(diet_start[i], diet_start[i + 1]):
                    food = load(stage, diet[link])
                    eaten += gain[link] * food
                    sated += weight[link] * food
                hunger = 1.0 / sated
                store(hunting, i, load(stage, prey + i) * hunger)
                store(rate, prey + i, eaten * hunger - mortality[i])
            for j in range(prey):
                net = growth[j] - crowding[j] * load(stage, j)
                for link in range(enemy_start[j], enemy_start[j + 1]):
                    net -= loss[link] * load(hunting, enemies[link])
                store(rate, j, net)

            if order == 0:
                for i in range(species):
                    speed = max(load(rate, i), 0.0 - load(rate, i))
                    fastest = max(fastest, if_less(0.0, load(floor, i), speed, 0.0))
                    change = load(rate, i) * load(stage, i)
                    store(total, i, change)
                    store(stage, i, load(density, i) + step / 2 * change)
            elif order < 3:
                ahead = step / 2 * order
                for i in range(species):
                    change = load(rate, i) * load(stage, i)
                    store(total, i, load(total, i) + 2.0 * change)
                    store(stage, i, load(density, i) + ahead * change)
            else:
                counted = 1.0 if time >= unaveraged else 0.0
                for i in range(species):
                    new = load(density, i) + step / 6 * (load(total, i) + load(rate, i) * load(stage, i))
                    lowest = min(lowest, new)
                    new = max(new, load(floor, i))
                    store(density, i, new)
                    store(stage, i, new)
                    store(mean, i, load(mean, i) + counted * new)

        if time >= steps - 1 - steps // 10:
            for j in range(prey):
                store(high, j, max(load(high, j), load(density, j)))
                store(low, j, min(load(low, j), load(density, j)))

    for i in range(species):
        store(mean, i, load(mean, i) / float(steps - unaveraged))
        store(high, i, load(high, i) - load(low, i))
    store(rate, 0, fastest)
    store(rate, 1, lowest)
    return mean, high[:prey], rate[:2]
