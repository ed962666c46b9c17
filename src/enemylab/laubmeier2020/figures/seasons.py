"""Figures of the communities under fluctuating temperature."""

from itertools import product

import pandas as pd
from matplotlib.figure import Figure

from enemylab import plots
from enemylab.laubmeier2020.config import MIXTURES, Community
from enemylab.laubmeier2020.figures.looks import APHIDS, areas_title, species_looks, weather_note

BOX = {"low": "whislo", "lower_quartile": "q1", "median": "med", "upper_quartile": "q3", "high": "whishi"}


def fig5(season_shares: pd.DataFrame, temperature_summary: pd.DataFrame, community: Community) -> Figure:
    figure, axes = plots.panels(2, 2, 4.6, note=weather_note(temperature_summary), sharex=True, sharey=True)
    looks, titles = species_looks(community), []
    for ax, (mixture, foraging) in zip(
        axes, product(("relative", "weighted"), ("shared", "by_species")), strict=True
    ):
        table = season_shares.query(f"community == '{mixture}' and foraging == '{foraging}'")
        for place, (name, share) in enumerate(zip(table["species"], table["share"], strict=True)):
            ax.barh(place, share, **looks[name])
        titles.append(f"{areas_title(table['areas'].iloc[0])}, {mixture}")
    axes[0].set_yticks(range(len(community.names)), community.names)
    axes[0].invert_yaxis()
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
    axes[-1].set_xticks(range(1, len(tables[0]) + 1), tables[0]["community"], **plots.SLANT)
    plots.letter(axes, (areas_title(table["areas"].iloc[0]) for table in tables))
    return figure
