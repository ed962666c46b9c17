"""Figures of the best communities at constant temperature."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from enemylab import plots
from enemylab.laubmeier2020.config import Community, Interplay
from enemylab.laubmeier2020.figures.looks import areas_title, species_looks

TEMPERATURE = "Temperature (°C)"


def fig3(optimal_shares: pd.DataFrame, community: Community) -> Figure:
    tables = [table for _, table in optimal_shares.groupby("foraging", sort=False)]
    ever = set(optimal_shares.loc[optimal_shares["share"] > 1e-4, "species"])
    never = [plots.shortened(name, 24) for name in community.names if name not in ever]
    named = ", ".join(never) if len(never) <= 6 else f"{len(never)} species"
    note = "The dashed line parts the groups." + f" In no best community, and so not shown: {named}." * bool(
        never
    )
    figure, axes = plots.panels(len(tables), 1, 1.5 + 1.7 * len(tables), sharex=True, note=note)
    for ax, table in zip(axes, tables, strict=True):
        _stack(ax, table.pivot(index="temperature", columns="species", values="share"), community)
    axes[-1].set(xlabel=TEMPERATURE)
    plots.letter(axes, (areas_title(table["areas"].iloc[0]) for table in tables))
    handles, _ = axes[0].get_legend_handles_labels()
    shown = [
        (handle, plots.shortened(name, 24))
        for handle, name in zip(handles, species_looks(community), strict=True)
        if name in ever
    ][::-1]
    figure.legend(
        *zip(*shown, strict=True),
        loc="outside right center",
        handlelength=1.8,
        handleheight=1.4,
        ncols=1 + len(shown) // 14,
    )
    return figure


def fig4(change_curves: pd.DataFrame, percent_change: pd.DataFrame) -> Figure:
    note = "In brackets: the change in the mean over all temperatures."
    figure, (ax,) = plots.panels(1, 1, 3.5, note=note)
    lines = [ax.axhline(0, color=plots.GREY, linewidth=0.8)]
    labels = ["field community"]
    for index, (name, change) in enumerate(percent_change.itertuples(index=False)):
        curve = change_curves[change_curves["community"] == name]
        look: dict[str, Any] = plots.series(index, marker=False) | {"linewidth": 1.1 if index else 2.2}
        lines += ax.plot(curve["temperature"], curve["percent_change"], **look)
        labels.append(f"{plots.shortened(name, 24)} ({change:+.1f}%)".replace("(-", "(−"))
    ax.set(xlabel=TEMPERATURE, ylabel="Change in mean daily prey density (%)")
    figure.legend(lines, labels, loc="outside right center")
    return figure


def fig7(richness: pd.DataFrame, interplay: Interplay) -> Figure:
    figure, (ax,) = plots.panels(1, 1, 3.8, 5)
    b0, c0 = interplay.b0.values(), interplay.c0.values()
    grid = richness.pivot(index="c0", columns="b0", values="mean_species").loc[c0, b0].to_numpy()
    levels = np.arange(np.floor(grid.min()), np.floor(grid.max()) + 1.1, 0.5)
    filled = ax.contourf(b0, c0, grid, levels=levels, cmap="viridis")
    ax.contour(b0, c0, grid, levels=levels[::2], colors="white", linewidths=0.6)
    figure.colorbar(filled, label="Mean number of species in the best community", ticks=levels[::2])
    ax.set(xlabel="Interference between species, b₀", ylabel="Competition within species, c₀")
    return figure


def _stack(ax: Axes, shares: pd.DataFrame, community: Community) -> None:
    x, groups = shares.index.to_numpy(), {each.species: each.group for each in community.predators}
    half_steps = np.diff(x) / 2 if len(x) > 1 else np.array([0.5])
    edges = np.concatenate([[x[0] - half_steps[0]], (x[1:] + x[:-1]) / 2, [x[-1] + half_steps[-1]]])
    base, below = np.zeros(len(x)), None
    for name, look in species_looks(community).items():
        if below not in (None, groups[name]):
            ax.stairs(base, edges, baseline=None, color=plots.BLACK, linestyle="--", linewidth=1.2, zorder=3)
        top, below = base + shares[name].to_numpy(), groups[name]
        ax.stairs(top, edges, baseline=base, fill=True, label="species", **look)
        base = top
    ax.set(xlim=edges[[0, -1]], ylim=(0, 1), ylabel="Share of predators")
