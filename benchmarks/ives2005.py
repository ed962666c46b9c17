"""A converged curve beside NumPy vectorised over the orders."""

import numpy as np

from benchmarks.common import readings, timed
from enemylab.ives2005.model import System
from enemylab.ives2005.simulate import random_orders, run_orders


def plain_curve(system, orders):
    """Mean total resource and consumer densities. An order leaves the arrays once it has settled."""
    model, limits, b = system.model, system.iteration, system.capture
    xs, ys, means = np.ones((len(orders), model.resources)), np.zeros(orders.shape), []
    for invaders in orders.T:
        ys[range(len(orders)), invaders] = limits.inoculum
        active, x, y = np.arange(len(orders)), xs.copy(), ys.copy()
        while len(active):
            for _ in range(50):
                x_rate = model.growth * (1 - x / model.capacity) - y @ b
                before, x = x, x * np.exp(x_rate)
                x[x < limits.extinction] = 0
                y_rate = model.efficiency * (x if model.responds_to == "next" else before) @ b.T - model.death
                y = y * np.exp(y_rate)
                y[y < limits.extinction] = 0
            moving = np.hstack([abs(x_rate) * (x > 0), abs(y_rate) * (y > 0)]).max(axis=1) >= limits.tolerance
            xs[active], ys[active] = x, y
            active, x, y = active[moving], x[moving], y[moving]
        means.append((xs.sum(axis=1).mean(), ys.sum(axis=1).mean()))
    return np.array(means)


def run():
    total = 0
    for name, p in readings("ives2005").items():
        system, orders = (
            System.of(p.assembly.curve(2), p.model, p.iteration),
            random_orders(p.assembly.orders, p.model, 1),
        )
        run_orders(system, orders[:1])
        (fast, runs), (slow, means) = timed(run_orders, system, orders), timed(plain_curve, system, orders)
        apart = abs(
            runs.groupby("m")[["resource_density", "consumer_density"]].mean().to_numpy() - means
        ).max()
        print(
            f"  {name:<14} kernel {fast:.2f} s, NumPy {slow:.1f} s ({slow / fast:.0f}×), "
            f"means up to {apart:.0e} apart"
        )
        total += slow * len(p.assembly.curves())
    return total
