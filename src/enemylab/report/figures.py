"""Figures across the papers: the synthesis, and what other seeds give."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from enemylab import plots
from enemylab.effects import KINDS

COLUMNS = 4


def synthesis(effects: pd.DataFrame) -> Figure:
    """A band of panels for each kind of mixture, and in it a panel for each model and parameter."""
    note = (
        "Each paper's headline reading. Above 0 the mixture leaves more pests. Models and designs differ, so "
        "compare signs and not sizes. A gap is a run without one equilibrium."
    )
    effects = effects.fillna({"parameter": ""})
    groups = [
        effects["paper"],
        effects["parameter"],
        effects["condition"].where(effects["parameter"] != "", ""),
    ]
    bands = {kind: list(table.groupby(groups, sort=False)) for kind, table in effects.groupby("kind")}
    rows = {kind: -(-len(bands[kind]) // COLUMNS) for kind in KINDS if kind in bands}
    heights = [size for count in rows.values() for size in (0.12, *[1.0] * count)] or [1.0]
    figure = plots.canvas(0.9 + 2 * sum(heights), note=note)
    grid, row, axes = figure.add_gridspec(len(heights), COLUMNS, height_ratios=heights), 0, []
    for kind, count in rows.items():
        heading = figure.add_subplot(grid[row, :])
        heading.set_axis_off()
        heading.text(0, 0, KINDS[kind], fontweight="bold", fontsize=9, in_layout=False)
        for index, ((paper, parameter, condition), table) in enumerate(bands[kind]):
            axes.append(ax := figure.add_subplot(grid[row + 1 + index // COLUMNS, index % COLUMNS]))
            _compare(ax, table, parameter)
            ax.set_title(f"{paper}\n{condition}", fontsize=7.5)
            ax.set_ylabel("Change in pests (%)" if index % COLUMNS == 0 else "")
        row += 1 + count
    if labelled := [ax for ax in axes if ax.get_legend_handles_labels()[0]]:
        plots.legend_above(figure, labelled[0], 2)
    return figure


def _compare(ax: Axes, table: pd.DataFrame, parameter: str) -> None:
    ax.axhline(0, color=plots.BLACK, linewidth=0.6)
    if not parameter:  # single points, from few species to many
        ax.bar(range(len(table)), table["pest_change"], color=plots.BLUE)
        ax.set_xticks(
            range(len(table)), [textwrap.fill(each, 18) for each in table["condition"]], **plots.SLANT
        )
        return
    for column, name, look in (("pest_change", "mean", "o-"), ("pest_change_from_best", "best", "s--")):
        colour, label = (
            plots.BLUE if name == "mean" else plots.RED,
            f"mixture against the {name} single species",
        )
        ax.plot(table["value"], table[column], look, color=colour, ms=2.5, label=label)
    ax.set_xlabel(textwrap.fill(parameter, 22), fontsize=7.5)


def seed_statistics(values: pd.DataFrame) -> Figure:
    """Each published number that depends on the seed, on our distribution under each reading."""
    numbers = values.dropna(subset=["published_value", "obtained_value"])
    spread = numbers.groupby(["paper", "claim", "reading"])["obtained_value"].transform(np.ptp)
    varying = numbers[spread.groupby([numbers["paper"], numbers["claim"]]).transform("max") > 0]
    claims = list(varying.groupby(["paper", "claim"], sort=False))
    rows = max(-(-len(claims) // 3), 1)
    note = f"One dot for each of {values['seed'].nunique()} seeds; the dashed line is the published value."
    figure, axes = plots.panels(
        rows, 3, 0.4 + 1.5 * rows, note=note if claims else "No published number varies with the seed."
    )
    for ax, ((paper, claim), table) in zip(axes, claims, strict=False):
        readings = list(table.groupby("reading", sort=False))
        for index, (_, sample) in enumerate(readings):
            rungs = index + np.linspace(-0.25, 0.25, len(sample))
            ax.plot(
                sample["obtained_value"],
                rungs,
                plots.MARKERS[index % 9],
                color=plots.COLOURS[1 + index % 6],
                ms=2.5,
                alpha=0.7,
                mew=0,
            )
        ax.axvline(table["published_value"].iloc[0], color=plots.BLACK, linestyle="--", linewidth=1)
        stand_in = " (stand-in)" if (table["verdict"] == "needs_data").any() else ""
        ax.set_yticks(range(len(readings)), [name for name, _ in readings])
        ax.set(ylim=(len(readings) - 0.5, -0.5))
        ax.set_title(textwrap.fill(f"{paper}: {claim.replace('_', ' ')}{stand_in}", 26), fontsize=7.5)
    for ax in axes[len(claims) :]:
        ax.remove()
    return figure


def seed_verdicts(summary: pd.DataFrame) -> Figure:
    """The claims that hold under some seeds and not under others."""
    summary = summary.assign(name=summary["paper"] + ": " + summary["claim"].str.replace("_", " "))
    names = list(summary.loc[summary["share_holds"].between(0, 1, inclusive="neither"), "name"].unique())
    note = f"{summary['seeds'].max()} seeds. Every claim not listed has the same outcome under all of them."
    figure, (ax,) = plots.panels(1, 1, 1.3 + 0.25 * max(len(names), 1), note=note)
    readings = list(summary.groupby("reading", sort=False))
    for index, (reading, table) in enumerate(readings):
        table = table[table["name"].isin(names)]
        rungs = [names.index(name) - 0.5 + (index + 1) / (len(readings) + 1) for name in table["name"]]
        ax.plot(
            100 * table["share_holds"],
            rungs,
            plots.MARKERS[index % 9],
            color=plots.COLOURS[1 + index % 6],
            ms=4,
            label=reading,
        )
    ax.set_yticks(range(len(names)), names)
    for row in range(0, len(names), 2):
        ax.axhspan(row - 0.5, row + 0.5, color=plots.PALE, alpha=0.5, linewidth=0)
    ax.set(
        xlabel="Seeds under which the claim holds (%)", xlim=(-3, 103), ylim=(max(len(names), 1) - 0.4, -0.6)
    )
    plots.legend_above(figure, ax, 5)
    return figure
