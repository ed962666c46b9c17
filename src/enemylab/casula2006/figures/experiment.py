"""A user's experiment against the fitted mechanisms."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from enemylab import plots

MOST_TREATMENTS = 30
ORDER = ("redundant", "complementary", "antagonistic", "synergistic")


def expected_and_observed(survival: pd.DataFrame, models: pd.DataFrame, unit: str) -> Figure:
    observed = survival[survival["model"] == ORDER[0]]
    shown = np.unique(np.linspace(0, len(observed) - 1, MOST_TREATMENTS).round().astype(int))
    note = "Bars: 95% intervals for the mean." + f" {len(shown)} of {len(observed)} treatments." * (
        len(shown) < len(observed)
    )
    figure, (ax,) = plots.panels(1, 1, 1.3 + 0.42 * len(shown), note=note)
    weights, rungs = models.set_index("model")["weight"], np.arange(len(shown))
    layers = [(observed, "observed", "observed")]
    layers += [
        (survival[survival["model"] == name], "expected", f"{name} (weight {weights[name]:.2f})")
        for name in ORDER
    ]
    for index, (table, column, label) in enumerate(layers):
        mean, low, high = (table[column + suffix].to_numpy()[shown] for suffix in ("", "_low", "_high"))
        look: dict[str, Any] = {
            "color": plots.COLOURS[index],
            "marker": plots.MARKERS[index],
            "ms": 3 if index else 5,
        }
        ax.errorbar(
            mean,
            rungs + 0.16 * (index - 2),
            xerr=np.abs([mean - low, high - mean]),
            ls="",
            elinewidth=0.8 if index else 1.6,
            label=label,
            **look,
        )
    for rung in rungs[1:]:
        ax.axhline(rung - 0.5, color=plots.PALE, linewidth=0.5)
    ax.set_yticks(rungs, [plots.shortened(name, 44) for name in observed["treatment"].iloc[shown]])
    ax.set(xlabel=unit, xlim=(0, None), ylim=(len(shown) - 0.5, -0.5))
    plots.legend_above(figure, ax, 3)
    return figure
