"""The statistics: each cell classified from the model, and how often the paper's criteria agree."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from enemylab.chang2020.regions import classify
from enemylab.tables import Tables

CRITERIA = {"coexistence": "coexistence", "density": "density"}  # each with the effect that it predicts


def summarise(
    boundaries: pd.DataFrame,
    outcomes: pd.DataFrame,
    densities: pd.DataFrame,
    map_cells: pd.DataFrame,
    map_boundaries: pd.DataFrame,
    map_densities: pd.DataFrame,
) -> Tables:
    cells = classify(map_cells)
    base = cells[cells["variant"] == "base"].set_index(["c2", "m2"])
    s_max = map_boundaries.pivot(index=["c2", "m2"], columns="alpha", values="s_max").loc[base.index]
    return {
        "coexistence_boundary": boundaries,
        "outcome_shares": outcomes.groupby("panel")["outcome"]
        .value_counts(normalize=True, sort=False)
        .reset_index(name="share"),
        "total_density": densities,
        "density_effects": pd.DataFrame(_density_effects(densities)),
        "agreement": pd.DataFrame([*_agreement(cells, CRITERIA), *_whole_range(base, s_max)]),
        "criteria": pd.DataFrame(
            [
                *_agreement(cells, {"hierarchy": "coexistence"}),
                *_whole_range(base, _until_it_first_ends(s_max)),
                _always_falls(base, map_densities),
            ]
        ),
        "region_shares": base.dropna(subset="region").groupby("region").size().reset_index(name="cells"),
    }


def _tally(
    variant: str, criterion: str, agrees: pd.Series, ties: int = 0, without: int = 0
) -> dict[str, object]:
    counts = {"cells": len(agrees), "agree": int(agrees.sum()), "ties": ties, "no_coexistence": without}
    return {"variant": variant, "criterion": criterion, **counts, "share": agrees.mean()}


def _agreement(cells: pd.DataFrame, criteria: dict[str, str]) -> Iterator[dict[str, object]]:
    for variant, table in cells.groupby("variant", sort=False):
        for criterion, effect in criteria.items():
            found, predicted = table[f"{effect}_effect"], table[f"{criterion}_predicted"]
            judged = found.notna() & (predicted != 0)
            ties = int((found.notna() & ~judged).sum())
            yield _tally(variant, criterion, (found == predicted)[judged], ties, int(found.isna().sum()))


def _whole_range(base: pd.DataFrame, s_max: pd.DataFrame) -> Iterator[dict[str, object]]:
    """Beyond weak α: does s_max only fall, or rise and then fall? No coexistence counts as lowest."""
    steps = np.sign(np.diff(s_max.fillna(-1).round(8), axis=1))
    has_fallen = np.maximum.accumulate(steps < 0, axis=1)
    only_falls = pd.Series((steps <= 0).all(axis=1), s_max.index)
    one_peak = (base["coexistence_effect"] > 0) & has_fallen[:, -1] & ~(has_fallen & (steps > 0)).any(axis=1)
    yield _tally("base", "always_constrains", only_falls[base["hierarchy_predicted"] < 0])
    yield _tally("base", "helps_then_constrains", one_peak[base["hierarchy_predicted"] > 0])


def _until_it_first_ends(s_max: pd.DataFrame) -> pd.DataFrame:
    """Without islands of coexistence beyond a gap, which lie far from the rise and fall in question."""
    return s_max.mask(s_max.isna().cummax(axis=1))


def _always_falls(base: pd.DataFrame, densities: pd.DataFrame) -> dict[str, object]:
    """Where eq. 5 is negative: does Z_tot fall at every α at which the four coexist?"""
    steepest_rise = densities.groupby(["c2", "m2"])["z_tot_slope"].max().loc[base.index]
    found = steepest_rise[base["density_predicted"] < 0]
    return _tally("base", "always_falls", found.dropna() < 0, without=int(found.isna().sum()))


def _density_effects(densities: pd.DataFrame) -> Iterator[dict[str, object]]:
    """For each line of Fig. 3a–b: its shape, its greatest rise and fall, and its change at a common α."""
    for panel, table in densities.dropna().groupby("panel"):
        table = table[table.groupby("s")["alpha"].transform("min") == 0]
        common = table.groupby("s")["alpha"].max().min()
        for s, line in table.groupby("s"):
            change = line["z_tot"] - line["z_tot"].iloc[0]
            signs = np.where(line["slope"] > 0, "rises", "falls")
            yield {
                "panel": panel,
                "s": s,
                "shape": " then ".join(signs[np.append(True, signs[1:] != signs[:-1])]),
                "rise": change.max(),
                "fall": 0.0 - change.min(),
                "common_alpha": common,
                "common_change": np.interp(common, line["alpha"], change),
            }
