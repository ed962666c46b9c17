"""All the figures: how predators use the prey, and what they then consume."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from enemylab import plots
from enemylab.casula2006.config import Arenas, Patterns, Richness

RICHNESS, EATEN = "Predator species", "Share of prey eaten"
TITLES = {
    "complementary": "Complementary",
    "redundant": "Redundant",
    "mixed": "Mixed use",
    "sharing": "Niche sharing",
    "extending": "Niche extending",
    "intraguild": "Intraguild predation with interference",
    "synergy": "Synergy",
}
CURVES = {"intraguild": "predation and interference", "interference": "interference alone"}
HATCHES = ("////", "\\\\\\\\", "....")


def fig1(
    consumption: pd.DataFrame, niches: pd.DataFrame, prey_spread: pd.DataFrame, patterns: Patterns
) -> Figure:
    rows = {"complementary": [], "redundant": [], "mixed": ["complementary", "redundant"]}
    note = (
        f"The overlap in (c), {patterns.mixed_overlap:.0%} of a niche, is illustrative: the paper gives none."
    )
    return _diagrams("fig1", rows, note, consumption, niches, prey_spread)


def fig2(consumption: pd.DataFrame, niches: pd.DataFrame, prey_spread: pd.DataFrame) -> Figure:
    rows = {"redundant": [], "sharing": ["redundant"], "extending": ["redundant"]}
    return _diagrams("fig2", rows, "", consumption, niches, prey_spread)


def fig3(consumption: pd.DataFrame, niches: pd.DataFrame, prey_spread: pd.DataFrame) -> Figure:
    rows = {"intraguild": ["independent", "interference"], "synergy": ["additive"]}
    note = (
        "All numbers are illustrative: the paper gives none. The dotted outline in (a) and the shares in "
        "brackets in (b) are from before the predators interact."
    )
    return _diagrams("fig3", rows, note, consumption, niches, prey_spread)


def fig4(consumption: pd.DataFrame, richness: Richness) -> Figure:
    figure, axes = plots.panels(1, len(richness.rates), 2.8, sharey=True)
    for ax, rate in zip(axes, richness.rates, strict=True):
        for index, (scenario, marker) in enumerate((("complementary", "o"), ("redundant", "x")), 1):
            curve = consumption.query(f"figure == 'fig4' and scenario == '{scenario}' and rate == {rate}")
            ax.plot(
                curve["richness"],
                curve["consumption"],
                marker=marker,
                color=plots.COLOURS[index],
                linewidth=0.6,
                ms=4,
                label=scenario,
            )
        ax.set(xlabel=RICHNESS)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes[0].set(ylabel=EATEN, ylim=(0, None))
    plots.letter(axes, (f"Predation rate {rate:g}" for rate in richness.rates))
    plots.legend_above(figure, axes[0], 2)
    return figure


def power(power_analysis: pd.DataFrame, individual_check: pd.DataFrame, arenas: Arenas) -> Figure:
    note = (
        f"Arenas of {arenas.prey} prey with no other noise, so these are lower bounds. "
        f"Two-sample t-test at {arenas.significance:g}."
    )
    figure, (needed, check) = plots.panels(1, 2, 3.4, note=note, width_ratios=[3, 2])
    for index, (rate, table) in enumerate(power_analysis.groupby("rate")):
        needed.plot(table["richness"], table["replicates"], **plots.series(index), label=f"{rate:g}")
    plots.log_scale(needed, "y")
    needed.xaxis.set_major_locator(MaxNLocator(integer=True))
    needed.set(xlabel=RICHNESS, ylabel=f"Arenas a treatment for {arenas.power:.0%} power")
    needed.legend(title="Predation rate")
    check.axline((0, 0), slope=1, color=plots.GREY, linewidth=0.6)
    check.plot(
        individual_check["expected"],
        individual_check["simulated"],
        "o",
        color=plots.BLUE,
        mfc="none",
        mew=0.6,
    )
    check.set(xlabel=f"{EATEN}, eq. 5", ylabel=f"{EATEN}, simulated individuals")
    plots.letter([needed, check], ["Telling redundant from complementary", "The check of eq. 5"])
    return figure


def _diagrams(name: str, rows: dict[str, list[str]], note: str, *tables: pd.DataFrame) -> Figure:
    """A row for each scenario: its prey use, and its curve beside those that it is compared with."""
    figure, axes = plots.panels(
        len(rows), 2, 0.5 + 1.85 * len(rows), note=note, sharex="col", sharey="col", width_ratios=[4, 3]
    )
    consumption, niches, prey = (table[table["figure"] == name] for table in tables)
    niches, prey = (table[table["richness"] == table["richness"].max()] for table in (niches, prey))
    for (scenario, others), left, right in zip(rows.items(), axes[::2], axes[1::2], strict=True):
        before = prey[prey["scenario"] == "additive"] if scenario == "synergy" else None
        _prey_use(left, niches[niches["scenario"] == scenario], prey[prey["scenario"] == scenario], before)
        if scenario == "intraguild":
            _outline(left, niches[niches["scenario"] == "independent"])
        for index, shown in enumerate([scenario, *others]):
            curve = consumption[consumption["scenario"] == shown]
            look = {"color": plots.GREY, "linestyle": plots.DASHES[3 - index]} if index else plots.series(0)
            right.plot(curve["richness"], curve["consumption"], **look, label=CURVES.get(shown, shown))
        right.set(
            ylabel=EATEN,
            ylim=(0, 1.1 * consumption["consumption"].max() or 1),
            xticks=consumption["richness"].unique(),
        )
        if others:
            right.legend(loc="lower left" if scenario == "intraguild" else "upper left", labelspacing=0.2)
    axes[0].set(xlim=(0, 1), ylim=(-0.3 * (top := 1.3 * niches["mortality"].max() or 1), top))
    axes[0].set_yticks([tick for tick in axes[0].get_yticks() if 0 <= tick <= top])
    axes[-2].set(xlabel="Niche axis (below it: the share of the prey in each part)")
    axes[-1].set(xlabel=RICHNESS)
    plots.letter(axes[::2], (TITLES[scenario] for scenario in rows))
    return figure


def _prey_use(ax: Axes, niches: pd.DataFrame, prey: pd.DataFrame, before: pd.DataFrame | None) -> None:
    for niche in niches.itertuples():
        colour, hatch = plots.COLOURS[1 + (niche.predator - 1) % 6], HATCHES[(niche.predator - 1) % 3]
        ax.bar(
            niche.start,
            niche.mortality,
            niche.stop - niche.start,
            align="edge",
            fc=(colour, 0.15),
            ec=colour,
            hatch=hatch,
        )
    for (start, stop), same in niches.groupby(["start", "stop"]):
        names = ", ".join(f"P{number}" for number in same["predator"])
        # Above every rectangle that it could touch, and over the part of the niche that is its own.
        others = niches.drop(same.index)
        left = others.loc[others["stop"].between(start, stop, "neither"), "stop"].max()
        right = others.loc[others["start"].between(start, stop, "neither"), "start"].min()
        middle = (np.fmax(start, left) + np.fmin(stop, right)) / 2
        top = niches.loc[(niches["start"] <= middle) & (middle <= niches["stop"]), "mortality"].max()
        ax.annotate(names, (middle, top), (0, 4), textcoords="offset points", ha="center")
    for part in prey[prey["stop"] - prey["start"] > 1e-9].itertuples():
        middle = (part.start + part.stop) / 2
        is_refuge = not ((niches["start"] < middle) & (middle < niches["stop"])).any()
        ax.axvspan(
            part.start, part.stop, 0, 0.2, fc="white" if is_refuge else plots.PALE, ec=plots.GREY, lw=0.5
        )
        text = f"{part.share:.0%}" + " refuge" * int(is_refuge and part.stop - part.start > 0.19)
        if before is not None:
            was = before[(before["start"] < middle) & (middle < before["stop"])]
            text += f" ({was['share'].sum():.0%})"
        ax.text(middle, 0.095, text, transform=ax.get_xaxis_transform(), ha="center", va="center", fontsize=7)
    ax.set(ylabel="Predation rate")


def _outline(ax: Axes, niches: pd.DataFrame) -> None:
    ax.bar(
        niches["start"],
        niches["mortality"],
        niches["stop"] - niches["start"],
        align="edge",
        fill=False,
        ec=plots.GREY,
        ls=":",
    )
