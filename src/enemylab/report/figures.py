"""Figures across the papers: the synthesis, and what other seeds give."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from enemylab import plots
from enemylab.effects import KINDS

KIND_LOOKS = {"separate": (plots.BLUE, ""), "shared": ("#BBBBBB", ""), "hindering": (plots.ORANGE, "////")}


def synthesis(effects: pd.DataFrame) -> Figure:
    note = "Each paper's headline reading. Models and designs differ, so compare bars within a paper."
    papers = list(effects.groupby("paper", sort=False))
    figure, (ax,) = plots.panels(1, 1, 1.4 + 0.19 * (len(effects) + len(papers)), note=note)
    labels: list[str] = []
    for paper, table in papers:
        labels.append(paper)
        for row in table.itertuples():
            colour, hatch = KIND_LOOKS[row.kind]
            bar = ax.barh(
                len(labels), row.pest_change, 0.72, color=colour, hatch=hatch, label=KINDS[row.kind]
            )
            ax.bar_label(
                bar,
                [f"{row.pest_change:+.0f}%".replace("-0", "0").replace("+0", "0").replace("-", "−")],
                padding=3,
                fontsize=7,
            )
            labels.append(row.condition)
    ax.set_yticks(range(len(labels)), labels)
    for label in ax.get_yticklabels():
        label.set_fontweight("bold" if label.get_text() in set(effects["paper"]) else "normal")
    ax.axvline(0, color=plots.BLACK, linewidth=0.6)
    ax.set(xlabel="Change in pest density with more enemy species (%)", ylim=(len(labels), -0.7))
    ax.margins(x=0.12)
    ax.spines["left"].set_visible(False)
    ax.tick_params(left=False)
    handles = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    figure.legend(
        handles.values(), handles, loc="outside upper center", ncols=3, handlelength=1.4, columnspacing=1
    )
    return figure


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
    figure, (ax,) = plots.panels(1, 1, 1.3 + 0.2 * max(len(names), 1), note=note)
    readings = list(summary.groupby("reading", sort=False))
    for index, (reading, table) in enumerate(readings):
        table = table[table["name"].isin(names)]
        rungs = [names.index(name) + 0.22 * (index - (len(readings) - 1) / 2) for name in table["name"]]
        ax.plot(
            100 * table["share_holds"],
            rungs,
            plots.MARKERS[index % 9],
            color=plots.COLOURS[1 + index % 6],
            ms=4,
            label=reading,
        )
    ax.set_yticks(range(len(names)), names)
    ax.grid(axis="y", color=plots.PALE, linewidth=0.5)
    ax.set(
        xlabel="Seeds under which the claim holds (%)", xlim=(-3, 103), ylim=(max(len(names), 1) - 0.4, -0.6)
    )
    plots.legend_above(figure, ax, 4)
    return figure
