"""The experiments at constant temperature."""

from typing import get_args

import numpy as np
import pandas as pd

from enemylab.laubmeier2020.config import (
    Community,
    Foraging,
    Interplay,
    Model,
    Optimiser,
    Overlaps,
    Sensitivity,
    Sweep,
)
from enemylab.laubmeier2020.model import System, constant_climate
from enemylab.laubmeier2020.optimise import Optimum, best_community, field_shares, follow, starting_shares
from enemylab.tables import Tables, labelled


def temperature_sweep(
    community: Community, overlaps: Overlaps, model: Model, optimiser: Optimiser, sweep: Sweep
) -> Tables:
    """Fig. 3's optima; and Fig. 4's fixed communities, and each species alone, at the same temperatures."""
    temperatures = sweep.temperatures.values()
    optima = {
        foraging: optima_at(temperatures, community, overlaps, foraging, model, optimiser)
        for foraging in get_args(Foraging)
    }
    mixtures = {"diverse": mean_shares(optima["by_species"], community)} | alone(community, sweep.singles)
    system = System.of(community, overlaps, "by_species", model)
    return {
        "optima": pd.concat(optima.values(), ignore_index=True),
        "constant_runs": runs_at(temperatures, {"field": field_shares(community)} | mixtures, system, model),
        "single_runs": runs_at(temperatures, alone(community, community.names), system, model),
    }


def interplay_grid(
    community: Community,
    overlaps: Overlaps,
    model: Model,
    optimiser: Optimiser,
    interplay: Interplay,
    part: slice,
) -> Tables:
    """The optima under each pair of interference b0 and competition c0."""
    wanted, temperatures, tables = interplay.points()[part], interplay.temperatures.values(), []
    starts = starting_shares(community, optimiser)
    # Each b0 is followed from the first c0, so that the split into jobs changes no digit.
    for b0 in dict.fromkeys(b0 for b0, _ in wanted):
        last = max(c0 for each, c0 in wanted if each == b0)
        costs = [c0 for each, c0 in interplay.points() if each == b0 and c0 <= last]
        models = [model.model_copy(update={"interference": b0, "competition": c0}) for c0 in costs]
        systems = [System.of(community, overlaps, "by_species", each) for each in models]
        paths = [
            follow(systems, constant_climate(celsius, model), starts, optimiser, model.tolerance)
            for celsius in temperatures
        ]
        for c0, optima in zip(costs, zip(*paths, strict=True), strict=True):
            if (b0, c0) in wanted:
                table = optimum_table(list(zip(temperatures, optima, strict=True)), community, "by_species")
                tables.append(labelled(table, b0=b0, c0=c0))
    return {"grid_optima": pd.concat(tables, ignore_index=True)}


def side_remarks(
    community: Community,
    overlaps: Overlaps,
    model: Model,
    optimiser: Optimiser,
    interplay: Interplay,
    sensitivity: Sensitivity,
) -> Tables:
    """For two remarks of the Methods: the optima under other R_j, and the costs of b0 and c0."""
    temperatures, optima, costs = interplay.temperatures.values(), [], []
    for factor in dict.fromkeys((1.0, *sensitivity.ratio_factors)):
        varied = model.model_copy(update={"ratio_factor": factor * model.ratio_factor})
        found = optima_at(temperatures, community, overlaps, "by_species", varied, optimiser)
        optima.append(labelled(found, factor=factor))
    for b0, c0 in ((0.0, 0.0), (10.0, 0.0), (0.0, 1.0)):
        varied = model.model_copy(update={"interference": b0, "competition": c0})
        system = System.of(community, overlaps, "by_species", varied)
        costs.append(
            labelled(runs_at(temperatures, {"field": field_shares(community)}, system, varied), b0=b0, c0=c0)
        )
    return {
        "ratio_optima": pd.concat(optima, ignore_index=True),
        "cost_runs": pd.concat(costs, ignore_index=True),
    }


def optima_at(
    temperatures: list[float],
    community: Community,
    overlaps: Overlaps,
    foraging: Foraging,
    model: Model,
    optimiser: Optimiser,
) -> pd.DataFrame:
    system, starts = System.of(community, overlaps, foraging, model), starting_shares(community, optimiser)
    optima = [
        (
            celsius,
            best_community(system, constant_climate(celsius, model), starts, optimiser, model.tolerance),
        )
        for celsius in temperatures
    ]
    return optimum_table(optima, community, foraging)


def optimum_table(
    optima: list[tuple[float, Optimum]], community: Community, foraging: Foraging
) -> pd.DataFrame:
    rows = [
        (
            community.areas(foraging),
            celsius,
            name,
            round(share, 9),
            optimum.mean_prey,
            optimum.kkt_residual,
            foraging,
        )
        for celsius, optimum in optima
        for name, share in zip(community.names, optimum.shares, strict=True)
    ]
    columns = ["areas", "temperature", "species", "share", "mean_prey", "kkt_residual", "foraging"]
    return pd.DataFrame(rows, columns=columns)


def runs_at(
    temperatures: list[float], mixtures: dict[str, np.ndarray], system: System, model: Model
) -> pd.DataFrame:
    shares, rows = np.array(list(mixtures.values())), []
    for celsius in temperatures:
        mean_prey = system.solve(shares, constant_climate(celsius, model), model.tolerance)
        rows += [(name, celsius, value) for name, value in zip(mixtures, mean_prey, strict=True)]
    return pd.DataFrame(rows, columns=["community", "temperature", "mean_prey"])


def alone(community: Community, names: tuple[str, ...] | list[str]) -> dict[str, np.ndarray]:
    """The shares of each named species' monoculture."""
    return {name: 1.0 * (np.array(community.names) == name) for name in names}


def mean_shares(optima: pd.DataFrame, community: Community, weights: np.ndarray | None = None) -> np.ndarray:
    """The optimal shares, averaged over the temperatures."""
    return np.average(
        optima["share"].to_numpy().reshape(-1, len(community.predators)), axis=0, weights=weights
    )
