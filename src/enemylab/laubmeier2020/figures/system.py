"""Figures of the study system: its species, and their foraging areas."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from enemylab import plots
from enemylab.laubmeier2020.config import Community

# For each panel of the schematic: an area's occupants, its centre, and where its label sits.
Point = tuple[float, float]
AREAS: tuple[list[tuple[str, Point, Point]], ...] = (
    [("Beetle A, Beetle B\n\n\nSpider A, Spider B", (0, 0), (0, 0))],
    [("Beetle A\nBeetle B", (-0.7, 0), (-1.2, 0)), ("Spider A\nSpider B", (0.7, 0), (1.2, 0))],
    [
        ("Beetle A", (-0.7, 0.25), (-0.85, 1.42)),
        ("Beetle B", (-0.7, -0.25), (-0.85, -1.45)),
        ("Spider A", (0.7, 0.25), (0.85, 1.42)),
        ("Spider B", (0.7, -0.25), (0.85, -1.45)),
    ],
)


def fig1(community: Community) -> Figure:
    figure, (mass,) = plots.panels(1, 1, 3.4)
    density, x, predators = mass.twinx(), np.arange(len(community.names)), community.predators
    bars = [
        mass.bar(
            x - 0.2, [each.mass_mg for each in predators], 0.4, color=plots.BLUE, label="Body mass (left)"
        ),
        density.bar(
            x + 0.2,
            [each.density for each in predators],
            0.4,
            color=plots.ORANGE,
            hatch="....",
            label="Density (right)",
        ),
    ]
    for index in x[1:]:
        if predators[index].group != predators[index - 1].group:
            mass.axvline(index - 0.5, color=plots.GREY, linestyle="--", linewidth=0.8)
    for group in dict.fromkeys(each.group for each in predators):
        middle = float(np.mean([index for index in x if predators[index].group == group]))
        mass.text(middle, 1.01, group, transform=mass.get_xaxis_transform(), ha="center", va="bottom")
    mass.set_xticks(x, community.names, **plots.SLANT)
    mass.set(ylabel="Body mass (mg)")
    density.set(ylabel="Field density (per m²)")
    density.spines["right"].set_visible(True)
    figure.legend(handles=bars, loc="outside upper center", ncols=2)
    return figure


def fig2() -> Figure:
    figure, axes = plots.panels(
        1, 3, 2.8, note="Schematic. Each circle is a foraging area, and the aphid lives in all."
    )
    for ax, areas in zip(axes, AREAS, strict=True):
        for label, centre, place in areas:
            colour = plots.GREEN if len(areas) == 1 else plots.BLUE if centre[0] < 0 else plots.RED
            dashes = "--" if centre[1] < 0 else "-"
            ax.add_patch(Circle(centre, 1, facecolor=(colour, 0.15), edgecolor=colour, linestyle=dashes))
            ax.text(*place, label, ha="center", va="center", fontsize=7.5)
        ax.text(
            0,
            0,
            "Aphid",
            ha="center",
            va="center",
            fontsize=6.5,
            bbox={"boxstyle": "round", "fc": "white", "lw": 0.5},
        )
        ax.set(xlim=(-1.8, 1.8), ylim=(-1.65, 1.65), aspect="equal")
        ax.set_axis_off()
    plots.letter(axes, ["One area", "Two areas", "Four areas"])
    return figure
