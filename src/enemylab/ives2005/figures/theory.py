"""The sampling effect, and where in parameter space the paper's headline lives."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from enemylab import plots
from enemylab.ives2005.config import Model, Scan
from enemylab.ives2005.figures.rings import RINGS, ring
from enemylab.ives2005.shapes import CHANGE


def fig1(sampling_runs: pd.DataFrame, sampling_curves: pd.DataFrame) -> Figure:
    note = (
        "Two trophic levels. Marks: simulated draws; lines: eqs A1–A3. "
        "The paper gives neither d nor the range of b."
    )
    if unsettled := (sampling_runs.query("levels == 2")["ending"] != "settled").sum():
        note += f" {unsettled} draws did not settle, and are time averages."
    figure, (resource, consumer) = plots.panels(1, 2, 3.1, note=note, sharex=True)
    for ax, measure, varies, index, mark in (
        (resource, "resource", "capture", 0, "x"),
        (consumer, "consumer", "efficiency", 1, "+"),
        (consumer, "consumer", "capture", 2, "x"),
    ):
        runs, curve = (
            table.query(f"levels == 2 and varies == '{varies}'") for table in (sampling_runs, sampling_curves)
        )
        look = plots.series(index, marker=False)
        ax.plot(runs["m"], runs[f"{measure}_density"], mark, color=look["color"], ms=4.5, mew=0.7)
        label = "efficiency c varies" if varies == "efficiency" else "capture rate b varies"
        ax.plot(curve["m"], curve[f"expected_{measure}"], **look, label=label)
        ax.set(xlabel="Consumer species introduced, m", ylabel=f"Equilibrium {measure} density")
    resource.xaxis.set_major_locator(MaxNLocator(integer=True))
    for ax in (resource, consumer):
        ax.set_ylim(bottom=0)
    consumer.legend(loc="lower left", ncols=2, columnspacing=1, handlelength=2)
    plots.letter([resource, consumer])
    return figure


def sensitivity(scan_summary: pd.DataFrame, scan: Scan, model_by_reading: dict[str, Model]) -> Figure:
    note = (
        f"Two trophic levels, σ = {scan.baseline.sigma:g}, {scan.orders} orders a point. "
        "The hump is the peak's height above both ends."
    )
    unsettled = scan_summary["unsettled"] > 0
    figure, axes = plots.panels(1, 2, 3.1, note=note + f" {RINGS}" * bool(unsettled.any()), sharex=True)
    x, look = scan_summary["break_even"], plots.series(0)
    plots.band(axes[0], x, scan_summary["extinctions"], scan_summary["extinctions_se"], **look)
    axes[1].plot(x, 100 * scan_summary["hump"], **look)
    axes[1].axhline(100 * CHANGE, color=plots.GREY, linewidth=0.6)
    axes[1].annotate(
        "counts as a hump",
        (0.5, 100 * CHANGE),
        (0, 2),
        xycoords=("axes fraction", "data"),
        textcoords="offset points",
        color=plots.GREY,
        ha="center",
    )
    readings: dict[float, list[str]] = {}
    for name, model in model_by_reading.items():
        readings.setdefault(model.break_even, []).append(name)
    labels = ("Resource species extinct", "Hump in consumer density (%)")
    for ax, values, label in zip(
        axes, (scan_summary["extinctions"], 100 * scan_summary["hump"]), labels, strict=True
    ):
        ring(ax, x, values, scan_summary["unsettled"], plots.BLACK)
        for index, (level, names) in enumerate(readings.items(), 1):
            ax.axvline(level, **plots.series(index, marker=False), label=f"{', '.join(names)}: {level:.2f}")
        ax.set(xlabel="Break-even resource level, d/(cKΣb)", ylabel=label)
    plots.letter(axes)
    plots.legend_above(figure, axes[0], 4)
    return figure
