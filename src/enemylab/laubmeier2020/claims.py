"""What the paper reports."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from enemylab.claims import Claim, Number, Outcome, Statement, listed, one, pick
from enemylab.laubmeier2020.config import MIXTURES, Analysis, Interplay

FIG4 = {"diverse": -14.6, "Poecilus": -7.6, "Other Spider": -10.4, "Tetragnathidae": 31.6}
TABLE_S5_C0 = (0.01, 0.1, 0.3, 0.5, 0.7, 0.9)
TABLE_S5 = {
    0.1: (4.00, 4.86, 6.00, 6.71, 7.43, 8.00),
    1.0: (3.57, 4.43, 5.86, 6.71, 7.14, 7.86),
    3.0: (2.43, 4.00, 5.57, 6.29, 6.71, 7.43),
    5.0: (2.14, 3.86, 5.00, 6.00, 6.29, 7.14),
    7.0: (2.00, 3.86, 4.57, 5.86, 6.43, 6.86),
    9.0: (1.86, 2.86, 4.29, 5.57, 6.29, 6.43),
}
WITHIN = 0.15


def claims(
    optimal_shares: pd.DataFrame,
    optimal_communities: pd.DataFrame,
    percent_change: pd.DataFrame,
    change_curves: pd.DataFrame,
    season_summary: pd.DataFrame,
    temperature_summary: pd.DataFrame,
    richness: pd.DataFrame,
    interplay: Interplay,
    analysis: Analysis,
) -> Iterator[Claim]:
    yield from _compositions(optimal_communities)
    yield from _switch(pick(optimal_shares, foraging="by_species"), analysis.least_share)
    yield from _changes(percent_change, change_curves)
    yield from _seasons(season_summary, bool(temperature_summary["stand_in"].iloc[0]))
    yield from _interplay(richness, interplay)


def finding(percent_change: pd.DataFrame) -> str:
    change = percent_change.set_index("community")["percent_change"]
    singles = change.drop("diverse")
    return (
        "Against the field community, a diverse mix changes aphid density by "
        f"{change['diverse']:+.1f}%, and the "
        f"best single predator compared, {singles.idxmin()}, by {singles.min():+.1f}%."
    ).replace("by -", "by −")


def _compositions(communities: pd.DataFrame) -> Iterator[Claim]:
    def always(foraging: str, condition: str) -> Outcome:
        met = pick(communities, foraging=foraging).eval(condition)
        return met.all(), f"at {met.sum()} of {len(met)} temperatures"

    def mass_falls() -> Outcome:
        masses = [table["mean_mass_mg"].to_numpy() for _, table in communities.groupby("foraging")]
        holds = all(mass[-1] < mass[0] and (np.diff(mass) <= 0.01 * mass[:-1]).all() for mass in masses)
        mass = pick(communities, foraging="by_species")["mean_mass_mg"]
        return holds, f"from {mass.iloc[0]:.3g} to {mass.iloc[-1]:.3g} mg with separate areas"

    for name, statement, panel, foraging, condition in (
        (
            "one_area_one_species",
            "With one foraging area the best community is one species",
            "a",
            "shared",
            "richness == 1",
        ),
        (
            "two_areas_two_species",
            "With two areas it is one beetle and one spider",
            "b",
            "by_group",
            "richness == 2 and groups == 2",
        ),
        (
            "nine_areas_several",
            "With nine areas it has more than two species",
            "c",
            "by_species",
            "richness > 2",
        ),
    ):
        yield Statement(
            name,
            statement,
            f"Results, Fig. 3{panel}",
            "at every temperature",
            partial(always, foraging, condition),
        )
    rule = "mean mass falls, with no rise over 1%, under each overlap"
    yield Statement("mass_falls", "Warmth favours smaller predators", "Results, Fig. 3", rule, mass_falls)


def _switch(shares: pd.DataFrame, least: float) -> Iterator[Claim]:
    def share(species: str, celsius: float) -> float:
        return one(shares, species=species, temperature=celsius)["share"]

    def replaced() -> Outcome:
        found = [share(species, celsius) for species in ("Poecilus", "Other Carabid") for celsius in (29, 30)]
        text = "Poecilus {:.0%} to {:.0%}, Other Carabid {:.0%} to {:.0%}".format(*found)
        return [value >= least for value in found] == [True, False, False, True], text

    source = "Results, Fig. 3c"
    yield Statement(
        "poecilus_at_29",
        "Poecilus is almost half of the best community at 29 °C",
        source,
        "40% to 50%",
        lambda: (0.4 <= share("Poecilus", 29) <= 0.5, f"{share('Poecilus', 29):.1%}"),
    )
    yield Statement(
        "switch_at_30",
        "Other Carabid replaces Poecilus at 30 °C",
        source,
        "one leaves as the other enters",
        replaced,
    )


def _changes(percent_change: pd.DataFrame, curves: pd.DataFrame) -> Iterator[Claim]:
    def change(community: str) -> float:
        return one(percent_change, community=community)["percent_change"]

    best = curves.pivot(index="temperature", columns="community", values="mean_prey").idxmin(axis=1)
    diverse_wins = best.index[best == "diverse"].to_series()
    for community, published in FIG4.items():
        name = f"change_{community.lower().replace(' ', '_')}"
        statement = f"Change in aphids against the field community, %: {community}"
        yield Number(name, statement, "Results, Fig. 4", published, partial(change, community), WITHIN)
    for name, end, published, measure in (
        ("from", "Lowest", 26, diverse_wins.min),
        ("to", "Highest", 32, diverse_wins.max),
    ):
        statement = f"{end} temperature at which the diverse community is best, °C"
        yield Number(f"diverse_best_{name}", statement, "Discussion, Fig. 4", published, measure, 1)


def _seasons(summary: pd.DataFrame, stand_in: bool) -> Iterator[Claim]:
    def beetles_win() -> Outcome:
        beetles = [
            one(summary, foraging="shared", community=name)["mean_prey"] for name in ("Harpalus", "Poecilus")
        ]
        mixed = pick(summary[summary["community"].isin(MIXTURES)], foraging="shared")["mean_prey"].min()
        return max(beetles) < mixed, f"Harpalus and Poecilus {listed(beetles, 5)}; best mixture {mixed:.0f}"

    def mixtures_win(column: str) -> Outcome:
        table = pick(summary, foraging="by_species").set_index("community")
        singles = table.drop(list(MIXTURES), errors="ignore")
        rival, mixed = singles["mean_prey"].idxmin(), table.loc[["relative", "weighted"], column]
        text = f"relative and weighted {listed(mixed.round(), 6)}; {rival} {singles.loc[rival, column]:.0f}"
        return mixed.max() < singles.loc[rival, column], text

    for name, statement, panel, rule, measure in (
        (
            "seasons_beetles_win",
            "In one area, Harpalus or Poecilus alone beats the mixtures",
            "a",
            "both have lower mean aphids",
            beetles_win,
        ),
        (
            "seasons_mixtures_win",
            "In nine areas, the mixtures of optimal predators leave fewer aphids",
            "b",
            "both means below the best single species'",
            partial(mixtures_win, "mean_prey"),
        ),
        (
            "seasons_mixtures_vary_less",
            "In nine areas, those mixtures vary less between seasons",
            "b",
            "both SDs below the best single species'",
            partial(mixtures_win, "sd"),
        ),
    ):
        yield Statement(name, statement, f"Results, Fig. 6{panel}", rule, measure, needs_data=stand_in)


def _interplay(richness: pd.DataFrame, interplay: Interplay) -> Iterator[Claim]:
    grid = richness.pivot(index="b0", columns="c0", values="mean_species").loc[
        interplay.b0.values(), interplay.c0.values()
    ]
    by_c0, by_b0 = grid.iloc[:, -1] - grid.iloc[:, 0], grid.iloc[-1] - grid.iloc[0]

    def cell(b0: float, c0: float) -> float:
        return one(richness, b0=b0, c0=c0)["mean_species"]

    yield Statement(
        "richness_rises_with_c0",
        "Competition within species makes the best community richer",
        "Results, Fig. 7",
        "richer at the highest c0 than at the lowest, at every b0",
        lambda: ((by_c0 > 0).all(), f"a change of {listed([by_c0.mean()])} species on average"),
    )
    yield Statement(
        "richness_falls_with_b0",
        "Interference between species makes it poorer, but less strongly",
        "Results, Fig. 7",
        "poorer at the highest b0 at every c0, by less than c0 adds on average",
        lambda: (
            (by_b0 < 0).all() and -by_b0.mean() < by_c0.mean(),
            f"a change of {listed([by_b0.mean()])} species on average",
        ),
    )
    for b0, row in TABLE_S5.items():
        for c0, published in zip(TABLE_S5_C0, row, strict=True):
            statement = f"Mean number of species at b0 = {b0:g}, c0 = {c0:g}"
            yield Number(
                f"richness_b{b0:g}_c{c0:g}",
                statement,
                "Table S5, Fig. 7",
                published,
                partial(cell, b0, c0),
                WITHIN,
            )
