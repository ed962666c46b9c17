"""Figures 2–5: six panels against consumer diversity, with one line for each strength of a mechanism."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from enemylab import plots
from enemylab.ives2005.config import Assembly, Model
from enemylab.ives2005.figures.rings import RINGS, ring

PANELS = (
    (2, "resource_density", "Total resource density"),
    (2, "resource_species", "Resource species"),
    (2, "consumer_density", "Total consumer density"),
    (2, "consumer_species", "Consumer species"),
    (1, "consumer_density", "Total consumer density"),
    (1, "consumer_species", "Consumer species"),
)
FOCAL_SCALE = 5


def fig2(assembly_curves: pd.DataFrame, capture_rates: pd.DataFrame, assembly: Assembly) -> Figure:
    note = "Top row: how fast the middle consumer (marked) and the others (grey) capture each resource."
    figure = _canvas(assembly_curves, assembly, "sigma", 7.8, note)
    rows = figure.add_gridspec(2, height_ratios=[1, 5])
    top, bottom = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    _panels(figure, list(bottom.subplots(3, 2, sharex=True).flat), assembly_curves, assembly, "sigma")
    thumbnails = top.subplots(1, len(assembly.sigma), sharey=True, squeeze=False)[0]
    for ax, sigma in zip(thumbnails, assembly.sigma, strict=True):
        rates = capture_rates[capture_rates["sigma"] == sigma].pivot(
            index="resource", columns="consumer", values="rate"
        )
        ax.plot(rates.index + 1, rates, color=plots.PALE, linewidth=0.8)
        ax.plot(rates.index + 1, rates.iloc[:, rates.shape[1] // 2], **_look(assembly, "sigma", sigma))
        ax.set(title=_label("sigma", sigma), xlabel="Resource")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    thumbnails[0].set(ylabel="Capture rate")
    return figure


def fig3(assembly_curves: pd.DataFrame, assembly: Assembly) -> Figure:
    note = f"Thin lines in (a): the first consumer's preferred resource, × {FOCAL_SCALE}."
    figure = _six(assembly_curves, assembly, "g", note)
    for g in assembly.g:
        if g > 0:
            curve = _curve(assembly_curves, assembly, 2, "g", g)
            focal, error = FOCAL_SCALE * curve["focal_density"], FOCAL_SCALE * curve["focal_density_se"]
            look = _look(assembly, "g", g) | {"marker": "", "linewidth": 0.8}
            plots.band(figure.axes[0], curve["m"], focal, error, **look)
    return figure


def fig4(assembly_curves: pd.DataFrame, assembly: Assembly, model: Model) -> Figure:
    scale = model.interaction_scale
    note = f"The labels are the paper's: this reading multiplies a by {scale:g}." * (scale != 1)
    return _six(assembly_curves, assembly, "a", note)


def fig5(assembly_curves: pd.DataFrame, assembly: Assembly) -> Figure:
    return _six(assembly_curves, assembly, "h", "Our h is the paper's b.")


def _six(curves: pd.DataFrame, assembly: Assembly, mechanism: str, note: str = "") -> Figure:
    figure = _canvas(curves, assembly, mechanism, 6.8, note)
    _panels(figure, list(figure.subplots(3, 2, sharex=True).flat), curves, assembly, mechanism)
    return figure


def _canvas(
    curves: pd.DataFrame, assembly: Assembly, mechanism: str, height: float, note: str = ""
) -> Figure:
    shown = [
        _curve(curves, assembly, levels, mechanism, value)
        for levels in (1, 2)
        for value in getattr(assembly, mechanism)
    ]
    worst = max(curve["unsettled"].max() for curve in shown)
    settling = (
        f"{RINGS} They are up to {worst:.1%}, and enter as time averages." if worst else "All runs settled."
    )
    if exploded := max(curve["exploded"].max() for curve in shown):
        settling += f" Up to {exploded:.1%} had outbreaks too large to compute, and are left out."
    return plots.canvas(height, note=f"Mean ± SE of {assembly.orders} orders. {settling} {note}")


def _panels(
    figure: Figure, axes: list[Axes], curves: pd.DataFrame, assembly: Assembly, mechanism: str
) -> None:
    for ax, (levels, measure, label) in zip(axes, PANELS, strict=True):
        for value in getattr(assembly, mechanism):
            curve, look = (
                _curve(curves, assembly, levels, mechanism, value),
                _look(assembly, mechanism, value),
            )
            plots.band(
                ax, curve["m"], curve[measure], curve[f"{measure}_se"], label=_label(mechanism, value), **look
            )
            ring(ax, curve["m"], curve[measure], curve["unsettled"], look["color"])
        ax.set(ylabel=label)
    # The paper compares (c) with (e) and (d) with (f), so each pair has one scale.
    for group in ([axes[0]], [axes[1]], axes[2::2], axes[3::2]):
        peaks = [np.nanmax(np.asarray(line.get_ydata()), initial=0) for ax in group for line in ax.lines]
        low, high = min(peaks), max(peaks)
        for ax in group[1:]:
            ax.sharey(group[0])
        if low > 0 and high > 100 * low:  # outbreaks under synergy would flatten the other lines
            plots.log_scale(group[0], "y")
        else:
            group[0].set_ylim(-0.04 * high, 1.08 * high or 1)
    for ax in axes[-2:]:
        ax.set(xlabel="Consumer species introduced, m")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    plots.letter(
        axes, ("Two trophic levels" if levels == 2 else "One trophic level" for levels, *_ in PANELS)
    )
    plots.legend_above(figure, axes[0], 6)


def _curve(
    curves: pd.DataFrame, assembly: Assembly, levels: int, mechanism: str, value: float
) -> pd.DataFrame:
    wanted = assembly.curve(levels, **{mechanism: value})
    return curves[(curves[list(wanted._fields)] == list(wanted)).all(axis=1)]


def _look(assembly: Assembly, mechanism: str, value: float) -> dict[str, Any]:
    """The baseline, which is the same curve in every figure, is black in all of them."""
    baseline = getattr(assembly.baseline, mechanism)
    return plots.series(sorted(getattr(assembly, mechanism), key=lambda each: each != baseline).index(value))


def _label(mechanism: str, value: float) -> str:
    return f"{mechanism} = {value:g}".replace("sigma", "σ").replace("inf", "∞").replace("-", "−")
