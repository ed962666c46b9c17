"""What the paper reports. It gives no numbers, so each claim is a predicate on the shape of curves.

X is the total resource density and Y the total consumer density.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from enemylab.claims import Claim, Outcome, Statement, listed, pick
from enemylab.ives2005.config import Assembly, Model, Sampling
from enemylab.ives2005.sampling import pool
from enemylab.ives2005.shapes import CHANGE, falls, hump, is_flat, rises

X, Y = "resource_density", "consumer_density"
RESOURCES, CONSUMERS = "resource_species", "consumer_species"
SIMILAR = 1.5  # species
MONOTONE = "no reversal over 1%, net change over 2%"
ORDERED = "strictly ordered with all consumers added"
Judged = tuple[str, Callable[[], Outcome]]  # the rule, and how to measure it


@dataclass(frozen=True)
class _Family:
    """The curves of one figure, along which one mechanism varies. Each method is a kind of predicate."""

    table: pd.DataFrame
    assembly: Assembly
    mechanism: str

    def curve(self, measure: str, value: float, levels: int = 2) -> np.ndarray:
        return pick(self.table, **self.assembly.curve(levels, **{self.mechanism: value})._asdict())[
            measure
        ].to_numpy()

    def caveat(self, values: Sequence[float], levels: int) -> str:
        """What a reader must know before taking these curves for equilibria."""
        worst = max(self.curve("unsettled", value, levels).max() for value in values)
        return f" (up to {worst:.1%} of runs did not settle)" if worst else ""

    def shaped(self, shape: Callable, measure: str, values: Sequence[float], levels: int = 2) -> Judged:
        def measured() -> Outcome:
            curves = [self.curve(measure, value, levels) for value in values]
            return all(map(shape, curves)), "; ".join(map(_course, curves)) + self.caveat(values, levels)

        return MONOTONE, measured

    def ordered(
        self,
        measure: str,
        rising: Sequence[float],
        levels: int = 2,
        size: Callable = lambda curve: curve[-1],
        rule: str = ORDERED,
    ) -> Judged:
        """The curves' sizes rise along these values of the mechanism."""

        def measured() -> Outcome:
            sizes = [size(self.curve(measure, value, levels)) for value in rising]
            text = f"{listed(sizes)} at {self.mechanism} = {listed(rising)}{self.caveat(rising, levels)}"
            return (np.diff(sizes) > 1e-6).all(), text

        return rule, measured

    def stronger_hump(self, rising: Sequence[float]) -> Judged:
        rule = "the hump, in %, grows and exceeds 2"
        return self.ordered(
            Y, rising, size=lambda curve: 100 * hump(curve) * (hump(curve) > CHANGE), rule=rule
        )

    def similar(self, values: Sequence[float], levels: int) -> Judged:
        def measured() -> Outcome:
            counts = [self.curve(CONSUMERS, value, levels)[-1] for value in values]
            return np.ptp(counts) <= SIMILAR, f"{listed(counts)} species{self.caveat(values, levels)}"

        return f"within {SIMILAR} species", measured


def claims(
    assembly_curves: pd.DataFrame,
    sampling_curves: pd.DataFrame,
    model: Model,
    assembly: Assembly,
    sampling: Sampling,
) -> Iterator[Claim]:
    family = partial(_Family, assembly_curves, assembly)
    for name, statement, panel, (rule, measure) in (
        *_sampling(sampling_curves, model, sampling),
        *_partitioning(family("sigma"), model),
        *_intraguild(family("g")),
        *_non_additive(family("a")),
        *_saturating(family("h")),
    ):
        yield Statement(name, statement, f"Fig. {panel}", rule, measure)


def finding(assembly_curves: pd.DataFrame, assembly: Assembly, model: Model) -> str:
    x, resources, y = (
        _Family(assembly_curves, assembly, "sigma").curve(each, 1) for each in (X, RESOURCES, Y)
    )
    shape = f"peaks at {y.argmax() + 1} species" if hump(y) > CHANGE else "shows no hump"
    return (
        f"As moderate generalists are added, total resource falls from {x[0]:.1f} to {x[-1]:.1f} and "
        f"consumer density {shape}; on average {model.resources - resources[-1]:.1f} of the "
        f"{model.resources} resources die out."
    )


def _course(curve: np.ndarray) -> str:
    peak = f", peak {curve.max():.3g}" if hump(curve) > 0.001 else ""
    return f"from {curve[0]:.3g} to {curve[-1]:.3g}{peak}"


def _sampling(curves: pd.DataFrame, model: Model, sampling: Sampling) -> Iterator[tuple]:
    def shaped(shape: Callable, measure: str, varies: str) -> Judged:
        curve = pick(curves, levels=2, varies=varies)[measure].to_numpy()
        return MONOTONE, lambda: (shape(curve), _course(curve))

    def enumerated() -> Outcome:
        errors = []
        for row in curves[curves["m"] <= (9 if model.consumers <= 15 else 2)].itertuples():
            b, c = pool(model, sampling, row.varies)
            full, scale = (
                (model.capacity, sampling.growth / model.capacity) if row.levels == 2 else (model.renewal, 1)
            )
            left = np.minimum(sampling.death / (b * c), full)
            winners = [min(chosen, key=left.__getitem__) for chosen in combinations(range(len(b)), row.m)]
            errors += [left[winners].mean() - row.expected_resource]
            errors += [(scale * (full - left) / b)[winners].mean() - row.expected_consumer]
        agree = int((np.abs(errors) < 1e-8).sum())
        return agree == len(errors), f"{agree} of {len(errors)} expectations agree"

    yield (
        "sampling_resource_falls",
        "Sampling more consumers lowers the resource",
        "1a",
        shaped(falls, "expected_resource", "capture"),
    )
    yield (
        "sampling_efficiency_rises",
        "Consumer density rises where efficiency varies",
        "1b",
        shaped(rises, "expected_consumer", "efficiency"),
    )
    yield (
        "sampling_capture_falls",
        "Consumer density falls where capture rate varies",
        "1b",
        shaped(falls, "expected_consumer", "capture"),
    )
    yield (
        "sampling_equations",
        "Eqs A1–A3, misprints corrected, give the expectations",
        "1",
        ("within 1e-8 of enumeration", enumerated),
    )


def _partitioning(family: _Family, model: Model) -> Iterator[tuple]:
    def flat() -> Outcome:
        curves = [family.curve(measure, np.inf) for measure in (X, Y)]
        return all(map(is_flat, curves)), "; ".join(map(_course, curves))

    def lowest() -> Outcome:
        ends = [family.curve(X, sigma)[-1] for sigma in (0, 1, np.inf)]
        return ends[1] < (1 - CHANGE) * min(ends[0], ends[2]), f"{listed(ends)} at sigma = 0, 1, ∞"

    def extinctions() -> Outcome:
        lost = model.resources - family.curve(RESOURCES, 1)[-1]
        return lost > 0, f"{lost:.3g} resources lost"

    def humped() -> Outcome:
        return hump(family.curve(Y, 1)) > CHANGE, _course(family.curve(Y, 1))

    def lost(holds: Callable[[np.ndarray], bool]) -> Outcome:
        counts = np.array([model.consumers - family.curve(CONSUMERS, 1, levels)[-1] for levels in (2, 1)])
        return holds(counts), f"{listed(counts)} consumers lost with two levels and one"

    yield "specialists_lower_resources", "Adding specialists lowers X", "2a", family.shaped(falls, X, [0])
    yield "specialists_raise_consumers", "Adding specialists raises Y", "2c", family.shaped(rises, Y, [0])
    yield (
        "generalists_change_nothing",
        "Adding complete generalists changes neither X nor Y",
        "2a, c",
        ("range within 2%", flat),
    )
    yield (
        "moderate_lowest_resources",
        "Moderate generalists leave the lowest X",
        "2a",
        ("over 2% below both others", lowest),
    )
    yield (
        "moderate_extinctions",
        "Moderate generalists drive resources extinct",
        "2b",
        ("any are lost", extinctions),
    )
    yield (
        "moderate_hump",
        "Y is hump-shaped for moderate generalists",
        "2c",
        ("peak over 2% above both ends", humped),
    )
    yield (
        "one_level_monotone",
        "With one level, their Y rises throughout",
        "2e",
        family.shaped(rises, Y, [1], 1),
    )
    yield (
        "both_lose_consumers",
        "Both systems lose consumers",
        "2d, f",
        ("any are lost", partial(lost, lambda counts: counts.min() > 0)),
    )
    yield (
        "similar_consumer_loss",
        "Both lose a similar number",
        "2d, f",
        (f"within {SIMILAR} species", partial(lost, lambda counts: np.ptp(counts) <= SIMILAR)),
    )


def _intraguild(family: _Family) -> Iterator[tuple]:
    g, fall, rise = (
        (0, 0.2, 0.4),
        "the fall from first to last is strictly ordered",
        "the rise from first to last is strictly ordered",
    )
    yield (
        "g_weakens_suppression",
        "Intraguild interactions weaken the fall of X",
        "3a",
        family.ordered(X, g[::-1], size=lambda curve: curve[0] - curve[-1], rule=fall),
    )
    yield (
        "g_frees_focal_resource",
        "The first consumer's preferred resource rises as others join",
        "3a",
        family.shaped(rises, "focal_density", g[1:]),
    )
    yield "g_fewer_extinctions", "Fewer resources go extinct", "3b", family.ordered(RESOURCES, (0, 0.4))
    yield "g_monotone", "Y rises throughout", "3c", family.shaped(rises, Y, g[1:])
    yield (
        "g_one_level_rises_less",
        "With one level, Y rises less",
        "3e",
        family.ordered(Y, g[::-1], 1, lambda curve: curve[-1] - curve[0], rise),
    )
    yield from _similar_counts(family, g, "3")


def _non_additive(family: _Family) -> Iterator[tuple]:
    a = (-1, 0, 1)

    def same_in_both() -> Outcome:
        two, single = family.curve(Y, -1), family.curve(Y, -1, 1)
        apart = abs(two / single - 1).max()
        return apart <= 0.05, f"at most {apart:.1%} apart"

    yield "a_orders_resources", "Antagonism raises X, and synergy lowers it", "4a", family.ordered(X, a[::-1])
    yield (
        "antagonism_fewer_extinctions",
        "Under antagonism fewer resources go extinct",
        "4b",
        family.ordered(RESOURCES, (0, -1)),
    )
    yield "antagonism_monotone", "Under antagonism Y rises throughout", "4c", family.shaped(rises, Y, [-1])
    yield (
        "antagonism_same_in_both",
        "Under antagonism Y is the same in both systems",
        "4c, e",
        ("within 5% at every m", same_in_both),
    )
    yield "synergy_stronger_hump", "Synergy strengthens the hump", "4c", family.stronger_hump((0, 1))
    yield "a_one_level_monotone", "With one level, Y rises throughout", "4e", family.shaped(rises, Y, a, 1)
    yield "a_orders_one_level", "With one level, Y is higher the higher a is", "4e", family.ordered(Y, a, 1)
    yield from _similar_counts(family, a, "4")


def _saturating(family: _Family) -> Iterator[tuple]:
    h = (0, 0.1, 0.2)
    yield "h_lowers_resources", "A type II response lowers X", "5a", family.ordered(X, h[::-1])
    yield "h_more_extinctions", "More resources go extinct", "5b", family.ordered(RESOURCES, h[::-1])
    yield "h_stronger_hump", "The hump is stronger", "5c", family.stronger_hump(h)
    yield "h_raises_one_level", "With one level, Y is higher the higher h is", "5e", family.ordered(Y, h, 1)
    yield from _similar_counts(family, h, "5")


def _similar_counts(family: _Family, values: Sequence[float], figure: str) -> Iterator[tuple]:
    for levels, words, panel in ((2, "two levels", "d"), (1, "one level", "f")):
        name = f"{family.mechanism}_similar_counts_{words.replace(' ', '_')}"
        statement = f"With {words}, {family.mechanism} hardly changes how many consumers persist"
        yield name, statement, figure + panel, family.similar(values, levels)
