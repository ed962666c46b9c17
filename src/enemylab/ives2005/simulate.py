"""The experiments: sequential assembly, the sampling effect, and a scan of the death rate."""

from itertools import product

import numpy as np
import pandas as pd

from enemylab.ives2005.assembly import assemble
from enemylab.ives2005.config import Assembly, Curve, Iteration, Model, Sampling, Scan
from enemylab.ives2005.model import System, preferred_resources
from enemylab.ives2005.sampling import pool
from enemylab.seeds import stream
from enemylab.tables import Tables, labelled


def assembly_orders(model: Model, iteration: Iteration, assembly: Assembly, seed: int, part: slice) -> Tables:
    """Every curve meets the same random orders."""
    orders = random_orders(assembly.orders, model, seed)
    curves = assembly.curves()[part]
    tables = [
        labelled(run_orders(System.of(curve, model, iteration), orders), **curve._asdict())
        for curve in curves
    ]
    return {"assembly_runs": pd.concat(tables, ignore_index=True)}


def death_scan(model: Model, iteration: Iteration, scan: Scan, seed: int) -> Tables:
    """Assembly with two levels, with d set to give each value of d/(cKΣb)."""
    orders, curve, tables = random_orders(scan.orders, model, seed), Curve(2, **vars(scan.baseline)), []
    for ratio in sorted(scan.break_even):
        varied = model.model_copy(update={"death": model.death * ratio / model.break_even})
        tables.append(labelled(run_orders(System.of(curve, varied, iteration), orders), break_even=ratio))
    return {"scan_runs": pd.concat(tables, ignore_index=True)}


def sampling_effect(model: Model, iteration: Iteration, sampling: Sampling, seed: int) -> Tables:
    """Random sets of m consumers, introduced together on one resource."""
    single = model.model_copy(update={"growth": sampling.growth, "death": sampling.death})
    rows = []
    for levels, varies in product((2, 1), ("capture", "efficiency")):
        capture, efficiency = pool(model, sampling, varies)
        system = System(capture[:, None].copy(), efficiency, Curve(levels, 0, 0, 0, 0), single, iteration)
        for m, draw in product(range(1, model.consumers + 1), range(sampling.draws)):
            chosen = stream(seed, "ives2005", "sample", m, draw).choice(model.consumers, m, replace=False)
            state = system.introduce(system.empty(), chosen)
            rows.append((levels, varies, m, draw, state.mean_x.sum(), state.mean_y.sum(), state.ending))
    columns = ["levels", "varies", "m", "draw", "resource_density", "consumer_density", "ending"]
    return {"sampling_runs": pd.DataFrame(rows, columns=columns)}


def random_orders(count: int, model: Model, seed: int) -> np.ndarray:
    return np.array(
        [stream(seed, "ives2005", "order", index).permutation(model.consumers) for index in range(count)]
    )


def run_orders(system: System, orders: np.ndarray) -> pd.DataFrame:
    """One row for each order and number of consumers introduced."""
    states, reached = assemble(system, orders)
    x, y, mean_x, mean_y, ending = (np.array(field) for field in zip(*states, strict=True))
    at, (count, consumers) = reached.ravel(), orders.shape
    focal = np.repeat(preferred_resources(system.model)[orders[:, 0]], consumers)
    return pd.DataFrame(
        {
            "order": np.repeat(range(count), consumers),
            "m": np.tile(range(1, consumers + 1), count),
            "invader": orders.ravel(),
            "resource_density": mean_x.sum(axis=1)[at],
            # A non-dynamic resource is renewed, however hard it is grazed.
            "resource_species": ((x > 0) | (system.curve.levels == 1)).sum(axis=1)[at],
            "consumer_density": mean_y.sum(axis=1)[at],
            "consumer_species": (y > 0).sum(axis=1)[at],
            "focal_density": mean_x[at, focal],
            "ending": ending[at],
        }
    )
