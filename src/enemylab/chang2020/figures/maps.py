"""A map over the predator's mortality and consumption: the model's regions, with a criterion over them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from enemylab import plots

HELPS, HARMS, NEITHER = plots.SKY, "#FFFFFF", "#8C8C8C"
CRITERIA = {
    "coexistence": ("hierarchy", "--", "equal competitors"),
    "density": ("growth_edge", "-", "eq. 5 = 0"),
}
EFFECTS = {  # what weak predation does where it helps, and where it harms
    ("coexistence",): ("eases coexistence", "constrains coexistence"),
    ("density",): ("raises total density", "lowers total density"),
    ("coexistence", "density"): ("eases coexistence, or raises total density", "does the reverse"),
}
MORTALITY, CONSUMPTION = "Predator's mortality, m₂", "Predator's consumption, c₂"


def shade(ax: Axes, table: pd.DataFrame, x: str, y: str, codes: pd.Series, colours: Sequence[str]) -> None:
    """Colour each cell of a regular grid by its index into `colours`."""
    grid = table.assign(code=codes).pivot(index=y, columns=x, values="code")
    edges = []
    for centres in (grid.columns.to_numpy(), grid.index.to_numpy()):
        half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else centres[0]
        edges += [centres[0] - half, centres[-1] + half]
    look: dict[str, Any] = {"cmap": ListedColormap(list(colours)), "vmin": -0.5, "vmax": len(colours) - 0.5}
    ax.imshow(
        grid.to_numpy(float),
        origin="lower",
        extent=(edges[0], edges[1], edges[2], edges[3]),
        aspect="auto",
        interpolation="none",
        **look,
    )
    ax.spines[:].set_visible(True)


def effect_map(ax: Axes, cells: pd.DataFrame, effect: str) -> None:
    sign = cells[f"{effect}_effect"]
    shade(ax, cells, "m2", "c2", (1 * (sign > 0)).mask(sign.isna(), 2), [HARMS, HELPS, NEITHER])
    criterion_line(ax, cells, effect)


def criterion_line(ax: Axes, cells: pd.DataFrame, effect: str) -> None:
    column, dashes, _ = CRITERIA[effect]
    grid = cells.pivot(index="c2", columns="m2", values=column)
    if np.min(grid.to_numpy()) < 0 < np.max(grid.to_numpy()):
        ax.contour(
            grid.columns, grid.index, grid, levels=[0], colors=plots.BLACK, linestyles=dashes, linewidths=1.2
        )


def swatch(colour: str, label: str) -> Patch:
    return Patch(facecolor=colour, edgecolor=plots.GREY, linewidth=0.5, label=label)


def criterion_keys(effects: Sequence[str]) -> list[Artist]:
    return [
        Line2D([], [], color=plots.BLACK, ls=CRITERIA[each][1], label=CRITERIA[each][2]) for each in effects
    ]


def map_keys(cells: pd.DataFrame, effects: Sequence[str]) -> list[Artist]:
    """The legend of effect maps, without entries that these cells do not need."""
    helps, harms = EFFECTS[tuple(effects)]
    keys = [swatch(HELPS, f"weak predation {helps}"), swatch(HARMS, harms), *criterion_keys(effects)]
    if cells[[f"{each}_effect" for each in effects]].isna().any(axis=None):
        keys.append(swatch(NEITHER, "no coexistence"))
    return keys
