"""Figures that compare the six orders of loss."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from enemylab import plots
from enemylab.karp2013.config import Design, scenarios_in
from enemylab.karp2013.figures.labels import LABELS, LOST
from enemylab.karp2013.settling import settling_note

EXAMPLE = "Curves: one example community, mean ± SE."
LETTERS = "Boxes that share a letter do not differ (Wilcoxon)."


def fig1(
    curves: pd.DataFrame, slopes: pd.DataFrame, letters: pd.DataFrame, settling: pd.DataFrame, design: Design
) -> Figure:
    rows = [(measure, "poisson", design.focal_sd, "") for measure in ("control", "coverage")]
    return _grid(curves, slopes, letters, settling, rows)


def figA3(
    curves: pd.DataFrame, slopes: pd.DataFrame, letters: pd.DataFrame, settling: pd.DataFrame, design: Design
) -> Figure:
    rows = [*_other_sds("control", design), ("control", "uniform", design.focal_sd, "_uniform")]
    return _grid(curves, slopes, letters, settling, rows)


def figA4(
    curves: pd.DataFrame, slopes: pd.DataFrame, letters: pd.DataFrame, settling: pd.DataFrame, design: Design
) -> Figure:
    return _grid(curves, slopes, letters, settling, _other_sds("coverage", design))


def _other_sds(measure: str, design: Design) -> list[tuple]:
    return [(measure, "poisson", sd, f"_sd{sd:g}") for sd in design.trait_sds if sd != design.focal_sd]


def _grid(
    curves: pd.DataFrame,
    slopes: pd.DataFrame,
    letters: pd.DataFrame,
    settling: pd.DataFrame,
    rows: list[tuple],
) -> Figure:
    note = f"{settling_note(settling)} {EXAMPLE}"
    return scenario_grid(curves.query("scope == 'example'"), slopes, letters, rows, note)


def scenario_grid(
    curves: pd.DataFrame, slopes: pd.DataFrame, letters: pd.DataFrame, rows: list[tuple], note: str
) -> Figure:
    """A row of curves and slope boxes for each (measure, diet, trait SD, suffix of its tests)."""
    figure, axes = plots.panels(len(rows), 2, 0.6 + 2.4 * len(rows), note=f"{note} {LETTERS}")
    titles = []
    for (measure, diet, sd, suffix), left, right in zip(rows, axes[::2], axes[1::2], strict=True):
        condition = f"diet == '{diet}' and trait_sd == {sd}"
        _curves(left, curves.query(condition), measure)
        marks = letters.query(f"comparison == '{measure}_slope{suffix}' and method == 'rank_sum'")
        _boxes(right, slopes.query(condition), measure, marks)
        titles += [f"Trait SD {sd:.0%}" + ", uniform diets" * (diet == "uniform")] * 2
    plots.letter(axes, titles)
    plots.legend_above(figure, axes[0], 7, "Predators lost first")
    return figure


def _curves(ax: Axes, curves: pd.DataFrame, measure: str) -> None:
    for index, scenario in enumerate(scenarios_in(curves["scenario"])):
        curve = curves[curves["scenario"] == scenario]
        look = plots.series(index) | {"label": scenario}
        plots.band(ax, curve["proportion_lost"], curve[measure], curve[f"{measure}_se"], **look)
    ax.set(xlabel=LOST, ylabel=LABELS[measure])


def _boxes(ax: Axes, slopes: pd.DataFrame, measure: str, marks: pd.DataFrame) -> None:
    names = scenarios_in(slopes["scenario"])
    samples = [slopes.loc[slopes["scenario"] == scenario, f"{measure}_slope"] for scenario in names]
    plots.boxes(ax, samples, names, plots.COLOURS[: len(names)], list(marks["letters"]), slanted=True)
    ax.set(ylabel=LABELS[f"{measure}_slope"])
