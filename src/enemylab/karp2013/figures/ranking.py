"""The predators of a user's web, by the pest control that is lost without each."""

import pandas as pd
from matplotlib.figure import Figure

from enemylab import plots

MOST_SHOWN = 30


def ranking(ranking: pd.DataFrame) -> Figure:
    top = ranking.head(MOST_SHOWN)
    note = "Mean ± SE over trait draws on one web." + f" The first {len(top)} of {len(ranking)}." * (
        len(top) < len(ranking)
    )
    figure, (ax,) = plots.panels(1, 1, 1.1 + 0.2 * len(top), note=note)
    ax.barh(
        range(len(top)),
        top["control_lost"],
        xerr=top["control_lost_se"],
        color=plots.SKY,
        error_kw={"lw": 0.8},
    )
    ax.axvline(0, color=plots.BLACK, linewidth=0.6)
    ax.set_yticks(range(len(top)), [plots.shortened(name) for name in top["predator"]])
    ax.set(xlabel="Pest control lost without this predator (points of K)", ylim=(len(top) - 0.4, -0.6))
    return figure
