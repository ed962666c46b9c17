"""The statistics: each cell classified from the model, and how often the paper's criteria agree."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from enemylab.chang2020.regions import classify
from enemylab.tables import Tables


def summarise(
    boundaries: pd.DataFrame,
    outcomes: pd.DataFrame,
    densities: pd.DataFrame,
    map_cells: pd.DataFrame,
    map_boundaries: pd.DataFrame,
) -> Tables:
    cells = classify(map_cells)
    base = cells[cells["variant"] == "base"]
    return {
        "coexistence_boundary": boundaries,
        "outcome_shares": outcomes.groupby("panel")["outcome"]
        .value_counts(normalize=True, sort=False)
        .reset_index(name="share"),
        "total_density": densities,
        "density_effects": pd.DataFrame(_density_effects(densities)),
        "agreement": pd.DataFrame([*_agreement(cells), *_whole_range(base, map_boundaries)]),
        "region_shares": base.dropna(subset="region").groupby("region").size().reset_index(name="cells"),
    }


def _tally(
    variant: str, criterion: str, agrees: pd.Series, ties: int = 0, without: int = 0
) -> dict[str, object]:
    counts = {"cells": len(agrees), "agree": int(agrees.sum()), "ties": ties, "no_coexistence": without}
    return {"variant": variant, "criterion": criterion, **counts, "share": agrees.mean()}


def _agreement(cells: pd.DataFrame) -> Iterator[dict[str, object]]:
    for variant, table in cells.groupby("variant", sort=False):
        for criterion in ("coexistence", "density"):
            found, predicted = table[f"{criterion}_effect"], table[f"{criterion}_predicted"]
            judged = found.notna() & (predicted != 0)
            ties = int((found.notna() & ~judged).sum())
            yield _tally(variant, criterion, (found == predicted)[judged], ties, int(found.isna().sum()))


def _whole_range(base: pd.DataFrame, boundaries: pd.DataFrame) -> Iterator[dict[str, object]]:
    """Beyond weak α: does s_max only fall, or rise and then fall? No coexistence counts as lowest."""
    s_max = boundaries.pivot(index=["c2", "m2"], columns="alpha", values="s_max").fillna(-1)
    base = base.set_index(["c2", "m2"]).loc[s_max.index]
    steps = np.sign(np.diff(s_max.round(8), axis=1))
    has_fallen = np.maximum.accumulate(steps < 0, axis=1)
    only_falls = pd.Series((steps <= 0).all(axis=1), s_max.index)
    one_peak = (base["coexistence_effect"] > 0) & has_fallen[:, -1] & ~(has_fallen & (steps > 0)).any(axis=1)
    yield _tally("base", "always_constrains", only_falls[base["coexistence_predicted"] < 0])
    yield _tally("base", "helps_then_constrains", one_peak[base["coexistence_predicted"] > 0])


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
