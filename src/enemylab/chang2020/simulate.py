"""The model, solved over the paper's grids."""

import numpy as np
import pandas as pd

from enemylab.chang2020.config import Examples, Maps, Model
from enemylab.chang2020.model import (
    boundary,
    competitive_edge,
    exclusion,
    growth_edge,
    outcome,
    resources_left,
    resources_left_by_each,
    system,
    total_density,
)
from enemylab.tables import Tables, labelled

STRONGER_ALPHAS = 10  # at which the base map is checked for "always" and "first … then"
DENSITY_ALPHAS = 100  # the same for Z_tot, which is far cheaper


def example_webs(model: Model, examples: Examples) -> Tables:
    """The four intraguild predators of Figs 2a–b and 3a–b, over α and s."""
    alpha = np.array(examples.alpha.values())
    # Cell centres, which keep off the singular corner at s = 0.5, α = 0.
    centres = (np.arange(examples.outcome_cells) + 0.5) / examples.outcome_cells
    cells = _grid(alpha=alpha[-1] * centres, s=centres / 2)
    lines = _grid(s=np.array(examples.overlaps), alpha=alpha)
    boundaries, outcomes, densities = [], [], []
    for panel, predator in (("a", examples.fig2a), ("b", examples.fig2b)):
        c2, m2 = predator.c2, predator.m2
        boundaries.append(
            pd.DataFrame(
                {"c2": c2, "m2": m2, "alpha": alpha, "s_max": boundary(model, c2, m2, alpha), "panel": panel}
            )
        )
        survivors = outcome(system(model, c2, m2, cells["s"], cells["alpha"]))
        outcomes.append(labelled(cells.assign(outcome=survivors), panel=panel, c2=c2, m2=m2))
    for panel, predator in (("a", examples.fig3a), ("b", examples.fig3b)):
        total, slope = total_density(model, predator.c2, predator.m2, lines["s"], lines["alpha"])
        web = system(model, predator.c2, predator.m2, lines["s"], lines["alpha"])
        table = lines.assign(
            z_tot=total,
            slope=slope,
            resources=resources_left(web),
            resources_one_consumer=np.fmin(*resources_left_by_each(web)),
        )
        densities.append(labelled(table, panel=panel, **vars(predator)))
    tables = {"boundaries": boundaries, "outcomes": outcomes, "densities": densities}
    return {name: pd.concat(parts, ignore_index=True) for name, parts in tables.items()}


def predator_maps(model: Model, maps: Maps) -> Tables:
    """What weak intraguild predation does, for every c2 and m2, beside what the criteria predict."""
    cells = _grid(c2=np.array(maps.c2.values()), m2=np.array(maps.m2.values()))
    c2, m2 = cells["c2"].to_numpy(), cells["m2"].to_numpy()
    tables = []
    for variant, varied in maps.models(model).items():
        without, weak = boundary(varied, c2, m2, np.array([[0], [maps.weak_alpha]]))
        table = cells.assign(
            s_max=without,
            s_max_weak=weak,
            z_tot_slope=total_density(varied, c2, m2, maps.overlap, 0)[1],
            competitive_edge=competitive_edge(varied, c2, m2),
            growth_edge=growth_edge(varied, c2, m2, maps.overlap),
        )
        table["hierarchy"] = (
            table["competitive_edge"] if varied.identical_resources else exclusion(varied, c2, m2, without)
        )
        tables.append(labelled(table, variant=variant))
    sweep = cells.merge(pd.DataFrame({"alpha": np.linspace(0, 1, STRONGER_ALPHAS + 1)}), how="cross")
    fine = cells.merge(pd.DataFrame({"alpha": np.linspace(0, 1, DENSITY_ALPHAS + 1)}), how="cross")
    slope = total_density(model, fine["c2"], fine["m2"], maps.overlap, fine["alpha"])[1]
    return {
        "map_densities": fine.assign(z_tot_slope=slope),
        "map_cells": pd.concat(tables, ignore_index=True),
        "map_boundaries": sweep.assign(s_max=boundary(model, sweep["c2"], sweep["m2"], sweep["alpha"])),
    }


def _grid(**axes: np.ndarray) -> pd.DataFrame:
    return pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
