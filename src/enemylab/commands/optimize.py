"""enemylab optimize: which mix of my predators suppresses the pest best?"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from enemylab.commands.output import Output, progress
from enemylab.config.overlays import merge
from enemylab.laubmeier2020.analyse import describe_series
from enemylab.laubmeier2020.config import MIXTURES, Foraging, Parameters
from enemylab.laubmeier2020.figures.optima import fig3, fig4
from enemylab.laubmeier2020.figures.seasons import fig6, present_and_best
from enemylab.laubmeier2020.one_community import CommunityStudy
from enemylab.laubmeier2020.weather import draw_seasons
from enemylab.notes import note
from enemylab.readers.loggers import read_logger
from enemylab.readers.options import LoggerFile, TableFile
from enemylab.readers.predators import read_predators
from enemylab.tables import Tables

STUDIED = (15, 45)  # °C
TITLE = "Which mix of predators suppresses the pest best?"


def optimize(
    source: TableFile,
    columns: Mapping[str, str | None],
    logger: LoggerFile | None,
    celsius: Sequence[float],
    foraging: Foraging,
    changes: dict[str, dict[str, Any]],
    paper: Parameters,
    origin: str,
    seed: int,
    out: Path,
    overwrite: bool,
) -> None:
    """`changes` holds the options that were given, laid out like the paper's config."""
    names = ["optimal_shares", "gains", "season_summary" if logger else "change_curves"]
    drawn = ["shares", *(["fig6"] if logger else ["fig3", "fig4"] if len(set(celsius)) != 1 else [])]
    output = Output(out, names, drawn, [source.file, logger.file if logger else None], overwrite)
    predators = read_predators(source, columns, MIXTURES).to_dict("records")
    changes = merge(changes, {"community": {"predators": predators}})
    community, overlaps, model, seasons = (
        type(section).model_validate(merge(section.model_dump(), changes.get(name, {})))
        for name in ("community", "overlaps", "model", "seasons")
        for section in [getattr(paper, name)]
    )
    study = CommunityStudy(community, overlaps, foraging, model, paper.optimiser)
    note(
        "The model's constants were estimated for aphids in barley. For another pest or crop, "
        "take the answer as a hypothesis."
    )
    if logger:
        series = read_logger(logger).assign(stand_in=False)
        _warn_outside(series["temperature"], f"{logger.file}: ")
        sample = draw_seasons(series, seasons.count, seasons.window_days, model, seed, logger.file)
        if sample.windows < model.days:
            note(
                f"{logger.file}: the {model.days}-day seasons are pieced together from only "
                f"{sample.windows} windows."
            )
        tables = study.over_seasons(
            sample, round(series["temperature"].mean(), 2), seasons.tolerance, progress
        )
        figures = {
            "fig6": (
                fig6(tables["season_summary"], describe_series(series)),
                "Pest density over the seasons. “field” is your present community.",
            )
        }
    else:
        temperatures = sorted(set(celsius)) or paper.sweep.temperatures.values()
        _warn_outside(pd.Series(temperatures), "")
        tables = study.at_temperatures(temperatures, progress)
        figures = {}
        if len(temperatures) > 1:
            figures["fig3"] = fig3(tables["optimal_shares"], community), "The best mix at each temperature."
            caption = (
                "The mean of those mixes (“diverse”) and the best single species, "
                "against your present (“field”) community."
            )
            figures["fig4"] = fig4(tables["change_curves"], tables["percent_change"]), caption
    caption = (
        "Your present community and the best one"
        + ", averaged over the temperatures" * (len(tables["gains"]) > 1)
        + "."
    )
    figures = {"shares": (present_and_best(tables["optimal_shares"], community), caption)} | figures
    answer = _answer(tables, paper.analysis.least_share, seasons.count if logger else 0)
    output.write(TITLE, answer, tables, {"Gains, in % fewer pests": tables["gains"]}, figures, origin)


def _warn_outside(celsius: pd.Series, place: str) -> None:
    if share := 1 - celsius.between(*STUDIED).mean():
        extent = f"{share:.0%}" if share >= 0.01 else "under 1%"
        note(
            f"{place}warning: {extent} of the temperatures lie outside {STUDIED[0]}–{STUDIED[1]} °C, "
            "where the model "
            f"was studied. They run from {celsius.min():.1f} to {celsius.max():.1f} °C."
        )


def _answer(tables: Tables, least_share: float, seasons: int) -> list[str]:
    shares, gains = tables["optimal_shares"], tables["gains"]
    lines = []
    for row in gains.iloc[sorted({0, len(gains) // 2, len(gains) - 1})].itertuples():
        mix = shares[(shares["temperature"] == row.temperature) & (shares["share"] >= least_share)]
        members = ", ".join(
            f"{each.share:.0%} {each.species}"
            for each in mix.sort_values("share", ascending=False).itertuples()
        )
        when = (
            f"Over {seasons} seasons drawn from your logger (mean {row.temperature:.1f} °C)"
            if seasons
            else f"At {row.temperature:g} °C"
        )
        lines.append(
            f"{when} the best mix is {members}. "
            f"It leaves {row.gain_over_present:.1f}% fewer pests than your present "
            f"community, and {row.gain_over_best_single:.1f}% fewer than the best single species, "
            f"{row.best_single}."
        )
    return lines
