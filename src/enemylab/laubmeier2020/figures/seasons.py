"""Figures of the communities under fluctuating temperature."""

from itertools import product

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from enemylab import plots
from enemylab.laubmeier2020.config import MIXTURES, Community
from enemylab.laubmeier2020.figures.looks import APHIDS, areas_title, species_looks, weather_note

BOX = {"low": "whislo", "lower_quartile": "q1", "median": "med", "upper_quartile": "q3", "high": "whishi"}


def fig5(season_shares: pd.DataFrame, temperature_summary: pd.DataFrame, community: Community) -> Figure:
    figure, axes = plots.panels(2, 2, 4.6, note=weather_note(temperature_summary), sharex=True, sharey=True)
    titles = []
    for ax, (mixture, foraging) in zip(
        axes, product(("relative", "weighted"), ("shared", "by_species")), strict=True
    ):
        table = season_shares.query(f"community == '{mixture}' and foraging == '{foraging}'")
        _share_bars(ax, table.set_index("species")["share"], community)
        titles.append(f"{areas_title(table['areas'].iloc[0])}, {mixture}")
    for ax in axes[2:]:
        ax.set(xlabel="Share of predators")
    plots.letter(axes, titles)
    return figure


def fig6(season_summary: pd.DataFrame, temperature_summary: pd.DataFrame) -> Figure:
    seasons = f"Boxes: quartiles of {season_summary['seasons'].iloc[0]} seasons; whiskers: their middle 95%."
    tables = [table for _, table in season_summary.groupby("foraging", sort=False)]
    note = f"{weather_note(temperature_summary)} {seasons} Mixtures are in orange."
    figure, axes = plots.panels(len(tables), 1, 1.3 + 2.1 * len(tables), note=note, sharex=True, sharey=True)
    for ax, table in zip(axes, tables, strict=True):
        summaries = table[list(BOX)].rename(columns=BOX).to_dict("records")
        drawn = ax.bxp(summaries, showfliers=False, manage_ticks=False, **plots.BOX_STYLE)
        plots.fill_boxes(
            drawn, [plots.ORANGE if name in MIXTURES else plots.BLUE for name in table["community"]]
        )
        ax.set(ylabel=APHIDS)
    axes[-1].set_xticks(
        range(1, len(tables[0]) + 1), tables[0]["community"].map(plots.shortened), **plots.SLANT
    )
    plots.letter(axes, (areas_title(table["areas"].iloc[0]) for table in tables))
    return figure


def present_and_best(optimal_shares: pd.DataFrame, community: Community) -> Figure:
    """Fig. 5's bars, for a user's community."""
    figure, axes = plots.panels(1, 2, 1.2 + 0.2 * len(community.names), sharex=True, sharey=True)
    present = pd.Series({each.species: each.density / community.total for each in community.predators})
    for ax, shares in zip(axes, (present, optimal_shares.groupby("species")["share"].mean()), strict=True):
        _share_bars(ax, shares, community)
        ax.set(xlabel="Share of predators")
    varies = optimal_shares["temperature"].nunique() > 1
    plots.letter(axes, ["Present", "Best, mean over the temperatures" if varies else "Best"])
    return figure


def _share_bars(ax: Axes, shares: pd.Series, community: Community) -> None:
    looks = species_looks(community)
    for place, name in enumerate(community.names):
        ax.barh(place, shares[name], **looks[name])
    ax.set_yticks(range(len(looks)), map(plots.shortened, community.names))
    ax.set(ylim=(len(looks) - 0.4, -0.6))
