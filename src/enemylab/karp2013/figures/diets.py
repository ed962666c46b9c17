"""Figures of the food webs themselves."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from enemylab import plots
from enemylab.karp2013.config import SCENARIOS, Losses

BREADTH = "Diet breadth (prey species)"
SOURCES = {
    "simulated": "Stand-in: our simulated webs, in place of the paper's 14 field webs.",
    "field": "Drawn from the links of the supplied webs.",
}


def figA1(diets: pd.DataFrame) -> Figure:
    figure, (ax,) = plots.panels(1, 1, 3, 4.2, SOURCES[diets["source"].iloc[0]])
    count = diets.groupby("breadth")["predators"].sum()
    ax.bar(count.index, count / count.sum(), color=plots.BLUE)
    ax.set(xlabel=BREADTH, ylabel=f"Proportion of predators (n = {count.sum()})")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def figA2(links: pd.DataFrame, losses: Losses) -> Figure:
    figure, (ring, pick) = plots.panels(1, 2, 3.4, note="Schematic, from the first simulated web.")
    _ring(ring, links.query("diet == 'poisson' and community == 0"), links["prey"].max() + 1)
    places, mean = range(7), losses.pick_mean
    pick.bar(
        [q + 1 for q in places],
        [mean**q * math.exp(-mean) / math.factorial(q) for q in places],
        color=plots.GREY,
    )
    place = (
        "Rank among the remaining predators" if losses.pick == "rank" else "Level among the remaining scores"
    )
    pick.set(xlabel=f"{place}\n(1 is the most prone to loss)", ylabel="Probability of the next loss")
    plots.letter([ring, pick], ["Prey (dots) and predators' diets (arcs)", "The Poisson pick"])
    return figure


def figA5(diets: pd.DataFrame, diet_fits: pd.DataFrame) -> Figure:
    note = f"{SOURCES[diets['source'].iloc[0]]} One point for each web and breadth."
    figure, axes = plots.panels(1, 2, 3, note=note)
    ends = np.array([diets["breadth"].min(), diets["breadth"].max()])
    for ax, fit in zip(axes, diet_fits.itertuples(), strict=True):
        ax.plot(diets["breadth"], diets[fit.measure], "o", color=plots.BLUE, alpha=0.45, ms=4.5, mew=0)
        ax.plot(ends, fit.intercept + fit.slope * ends, color=plots.BLACK)
        quantity = fit.measure.removeprefix("unique_").capitalize()
        ax.set(xlabel=BREADTH, ylabel=f"{quantity} of its prey\nwith no other predator")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    plots.letter(axes, (f"R² = {r2:.2f}" for r2 in diet_fits["r2"]))
    return figure


def _ring(ax: Axes, links: pd.DataFrame, prey: int) -> None:
    def on_circle(radius: float, position: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return radius * np.sin(2 * np.pi * position / prey), radius * np.cos(2 * np.pi * position / prey)

    ax.plot(*on_circle(1, np.linspace(0, prey, 200)), color=plots.PALE)
    ax.plot(*on_circle(1, np.arange(prey)), "o", color=plots.BLACK, ms=5)
    tracks: list[set[int]] = [set() for _ in range(links["predator"].nunique())]
    for _, eaten in links.groupby("predator")["prey"]:
        diet = set(eaten)
        track = next(index for index, taken in enumerate(tracks) if not taken & diet)
        tracks[track] |= diet
        first = next((j for j in diet if (j - 1) % prey not in diet), 0)
        arc = on_circle(1.16 + 0.11 * track, np.linspace(first - 0.28, first + len(diet) - 0.72, 30))
        label = "specialist" if len(diet) == 1 else "generalist"
        colour = plots.series(SCENARIOS.index(label))["color"]  # as in Fig. 1
        ax.plot(*arc, color=colour, linewidth=2.5, label=label)
    handles = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    ax.legend(
        handles.values(),
        handles,
        loc="center",
        bbox_to_anchor=(0, 0),
        bbox_transform=ax.transData,
        handlelength=1,
    )
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
