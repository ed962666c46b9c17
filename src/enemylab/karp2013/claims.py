"""What the paper reports. A test gives two claims: its conclusion, and its size within 25%."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from enemylab.claims import Claim, Number, Outcome, Statement, listed, one, p_text, pick
from enemylab.karp2013.config import SCENARIOS, Design

SIZE = 0.25
FASTEST = ("generalist", "unique")
SOURCE = "Results, Fig. 1b"


@dataclass(frozen=True)
class _Scenarios:
    """Comparisons between the loss scenarios."""

    slopes: pd.DataFrame
    tests: pd.DataFrame
    contrasts: pd.DataFrame
    design: Design

    def test(self, name: str) -> pd.Series:
        return one(self.tests, test=name)

    def contrast(self, comparison: str, scenario: str, other: str = "random") -> tuple[float, float]:
        """The scenario's median less the other's, and the Wilcoxon P."""
        first, second = sorted((scenario, other), key=SCENARIOS.index)
        row = one(self.contrasts, comparison=comparison, method="rank_sum", first=first, second=second)
        return row["difference"] * (1 if second == scenario else -1), row["p"]

    def against_random(self, scenario: str, sign: int, comparison: str = "control_slope") -> Outcome:
        difference, p = self.contrast(comparison, scenario)
        holds = p < 0.01 and np.sign(difference) == sign if sign else p >= 0.05
        return holds, f"median slope {listed([difference])} from random's, {p_text(p)}"

    def differ(self, name: str) -> Outcome:
        return self.test(name)["p"] < 0.01, p_text(self.test(name)["p"])

    def focal(self, measure: str) -> pd.Series:
        table = pick(self.slopes, diet="poisson", trait_sd=self.design.focal_sd)
        return table.groupby("scenario")[measure].median()

    def most_predictable(self) -> Outcome:
        top = self.focal("control_r2").nlargest(2)
        significant, p = self.differ("control_r2_anova")
        return significant and set(top.index) == set(FASTEST), f"highest: {', '.join(top.index)}; {p}"

    def coverage_falls_fastest(self) -> Outcome:
        pairs = [
            self.contrast("coverage_slope", a, b) for a in FASTEST for b in SCENARIOS if b not in FASTEST
        ]
        steeper = sum(difference < 0 and p < 0.01 for difference, p in pairs)
        significant, p = self.differ("coverage_slope_anova")
        return significant and steeper == len(pairs), f"steeper in {steeper} of {len(pairs)} contrasts; {p}"

    def at_every_sd(self, measure: str, signs: dict[str, int]) -> Outcome:
        names = [
            measure + ("" if sd == self.design.focal_sd else f"_sd{sd:g}") for sd in self.design.trait_sds
        ]
        agree = [self.against_random(*each, name)[0] for name in names for each in signs.items()]
        return all(agree), f"{sum(agree)} of {len(agree)} contrasts with random loss agree"

    def rare_is_flat(self) -> Outcome:
        slope = self.focal("control_slope")
        return abs(slope["rare"]) < 0.1 * abs(
            slope["random"]
        ), f"median slope {listed([round(slope['rare'], 2)])}"

    def across_sds(self, test: str, measure: str) -> Outcome:
        """Does the mean slope under random loss fall from each SD to the next?"""
        means = pick(self.slopes, diet="poisson", scenario="random").groupby("trait_sd")[measure].mean()
        significant, p = self.differ(test)
        return significant and (np.diff(means) < 0).all(), f"mean slopes {listed(means)}; {p}"


def claims(
    slopes: pd.DataFrame,
    tests: pd.DataFrame,
    contrasts: pd.DataFrame,
    curves: pd.DataFrame,
    coverage_fits: pd.DataFrame,
    guild_means: pd.DataFrame,
    pair_stability: pd.DataFrame,
    diets: pd.DataFrame,
    diet_fits: pd.DataFrame,
    design: Design,
) -> Iterator[Claim]:
    scenarios = _Scenarios(slopes, tests, contrasts, design)
    leading = pair_stability["leading_real_part"].iloc[0]
    yield Statement(
        "pair_stable",
        "One predator and one prey have a stable equilibrium at the mean traits",
        "Methods",
        "leading real part below 0",
        lambda: (leading < 0, f"leading real part {leading:+.3f}"),
    )
    yield from _levels(pick(curves, scope="all", diet="poisson", trait_sd=design.focal_sd))
    yield from _orders_of_loss(scenarios)
    yield from _mechanisms(scenarios, coverage_fits, guild_means)
    yield from _sizes(tests)
    yield from _field_webs(diets, diet_fits)


def finding(slopes: pd.DataFrame, design: Design) -> str:
    table = pick(slopes, diet="poisson", trait_sd=design.focal_sd)
    cost = -table.groupby("scenario")["control_slope"].median() / 2
    return (
        f"Losing half the predators costs {cost['generalist']:.1f} points of pest control if generalists go "
        f"first, {cost['specialist']:.1f} if specialists do, and {cost['random']:.1f} at random."
    )


def _levels(curves: pd.DataFrame) -> Iterator[Claim]:
    def control(scenario: str, lost: float) -> float:
        return one(curves, scenario=scenario, proportion_lost=lost)["control"]

    def shortfall() -> float:
        wide = curves.pivot(index="proportion_lost", columns="scenario", values="control")
        return (wide["random"] - wide.min(axis=1)).max()

    def drop(scenario: str) -> float:
        return control(scenario, 0) - control(scenario, 0.5)

    statement = "Intact communities hold pests about 50% below K"
    yield Number(
        "intact_reduction", statement, "Results, Fig. 1a", 50, partial(control, "random", 0), share=SIZE
    )
    statement = "Ordered loss leaves up to 20 points less control than random loss"
    yield Number("shortfall_from_random", statement, "Abstract, Fig. 1a", 20, shortfall, share=SIZE)
    for scenario, published in (("specialist", 8), ("generalist", 27)):
        statement = (
            f"Points lost with half the predators, {scenario}s first (theirs: one community; ours: the mean)"
        )
        measure = partial(drop, scenario)
        yield Number(
            f"half_loss_{scenario}", statement, "Discussion, Fig. 1a", published, measure, share=SIZE
        )


def _orders_of_loss(scenarios: _Scenarios) -> Iterator[Claim]:
    yield Statement(
        "control_slopes_differ",
        "How fast control declines depends on the order of loss",
        SOURCE,
        "Kruskal-Wallis P < 0.01",
        partial(scenarios.differ, "control_slope_kruskal"),
    )
    wording = {
        -1: ("faster than", "steeper, P < 0.01"),
        0: ("as fast as", "P ≥ 0.05"),
        1: ("slower than", "shallower, P < 0.01"),
    }
    signs = {"generalist": -1, "unique": -1, "specialist": 0, "redundant": 0, "rare": 1}
    for scenario, sign in signs.items():
        pace, rule = wording[sign]
        statement = f"Losing {scenario} predators first erodes control {pace} random loss"
        measure = partial(scenarios.against_random, scenario, sign)
        yield Statement(f"{scenario}_against_random", statement, SOURCE, rule, measure)
    yield Statement(
        "rare_loss_is_harmless",
        "Control hardly declines as rare predators are lost",
        SOURCE,
        "median slope under a tenth of random's",
        scenarios.rare_is_flat,
    )
    yield Statement(
        "most_predictable",
        "The decline is most predictable when generalist or unique predators go first",
        "Results",
        "the two highest median R², ANOVA P < 0.01",
        scenarios.most_predictable,
    )
    yield Statement(
        "coverage_falls_fastest",
        "Pest coverage falls fastest when generalist or unique predators go first",
        "Results, Fig. 1d",
        "ANOVA and every contrast P < 0.01",
        scenarios.coverage_falls_fastest,
    )
    ordered = {scenario: sign for scenario, sign in signs.items() if sign}
    for measure_name, figure in (("control", "A3"), ("coverage", "A4")):
        yield Statement(
            f"{measure_name}_pattern_at_every_sd",
            f"The scenarios affect {measure_name} in the same way at every trait SD",
            f"Results, Fig. {figure}",
            "generalist and unique steeper than random, rare shallower, each P < 0.01",
            partial(scenarios.at_every_sd, f"{measure_name}_slope", ordered),
        )
    yield Statement(
        "uniform_specialist_gentler",
        "Under uniform diets, losing specialists first erodes control slower than random loss",
        "Results, Fig. A3f",
        wording[1][1],
        partial(scenarios.against_random, "specialist", 1, "control_slope_uniform"),
    )


def _mechanisms(scenarios: _Scenarios, fits: pd.DataFrame, guild_means: pd.DataFrame) -> Iterator[Claim]:
    r2 = f"R² {listed(fits['r2'], 2)}"

    def later_gain(sd: float) -> float:
        """Points that a pest's predators add beyond its first, on average."""
        by_pest = pick(guild_means[guild_means["kept"] > 0], trait_sd=sd).groupby(["community", "pest"])
        return (by_pest["reduction"].last() - by_pest["reduction"].first()).mean()

    def first_is_enough() -> Outcome:
        first, later = pick(guild_means, trait_sd=0, kept=1)["reduction"].mean(), later_gain(0)
        return later < 0.1 * first, f"first predator {first:.1f} points, the others {later:+.1f}"

    def more_is_better() -> Outcome:
        gains = [later_gain(sd) for sd in sorted(scenarios.design.trait_sds)]
        return gains[-1] > 0 and (np.diff(gains) > 0).all(), f"points added, by SD: {listed(gains, 2)}"

    def best_is_enough() -> Outcome:
        test = scenarios.test("best_predator_wilcoxon")
        return test["p"] >= 0.05, f"W = {test['statistic']:g}, {p_text(test['p'])}, {test['n'] // 2} pests"

    yield Statement(
        "coverage_predicts_control",
        "Pest coverage predicts pest control",
        "Results, Fig. 2",
        "positive slope, P < 0.01, at every SD",
        lambda: (((fits["slope"] > 0) & (fits["p"] < 0.01)).all(), r2),
    )
    yield Statement(
        "coverage_explains_less",
        "Coverage explains less of control as traits diversify",
        "Results, Fig. 2",
        "R² falls from each SD to the next",
        lambda: ((np.diff(fits["r2"]) < 0).all(), r2),
    )
    yield Statement(
        "first_predator_is_enough",
        "With identical traits, a pest's later predators add nothing to its first",
        "Results, Fig. 3a",
        "they add under a tenth of the first's effect",
        first_is_enough,
    )
    yield Statement(
        "later_predators_add",
        "With varied traits, further predators add to control",
        "Results, Fig. 3b–c",
        "the gain is positive and grows with SD",
        more_is_better,
    )
    yield Statement(
        "best_predator_is_enough",
        "A pest's best predator does as well as its most diverse guild (W = 1000.5, P = 0.19)",
        "Results, Fig. 3",
        "P ≥ 0.05; W depends on the unstated sample size",
        best_is_enough,
    )
    yield Statement(
        "compensation_falls",
        "The remaining predators compensate less as traits diversify",
        "Results, Fig. 4",
        "slope falls from each SD to the next, ANOVA P < 0.01",
        partial(scenarios.across_sds, "compensation_anova", "abundance_slope"),
    )
    yield Statement(
        "sensitivity_rises",
        "Control is more sensitive to loss as traits diversify",
        "Results, Fig. 5",
        "slope steepens from each SD to the next, Kruskal-Wallis P < 0.01",
        partial(scenarios.across_sds, "sensitivity_kruskal", "control_slope"),
    )


def _sizes(tests: pd.DataFrame) -> Iterator[Claim]:
    def statistic(test: str) -> float:
        return one(tests, test=test)["statistic"]

    for test, statement, source, published in (
        ("control_slope_kruskal", "χ² (5) between the scenarios' control slopes", SOURCE, 86.9),
        ("control_r2_anova", "F (5, 144) between the scenarios' R²", "Results", 38.8),
        (
            "coverage_slope_anova",
            "F (5, 144) between the scenarios' coverage slopes",
            "Results, Fig. 1d",
            89.8,
        ),
        ("compensation_anova", "F (2, 72) for compensation between trait SDs", "Results, Fig. 4", 36),
        ("sensitivity_kruskal", "χ² (2) for control slopes between trait SDs", "Results, Fig. 5", 27.7),
    ):
        yield Number(f"{test}_size", statement, source, published, partial(statistic, test), share=SIZE)


def _field_webs(diets: pd.DataFrame, fits: pd.DataFrame) -> Iterator[Claim]:
    stand_in = diets["source"].iloc[0] != "field"
    count = diets.groupby("breadth")["predators"].sum()

    def r2(measure: str) -> float:
        return one(fits, measure=measure)["r2"]

    yield Statement(
        "specialists_are_commonest",
        "Specialists outnumber generalists in field webs",
        "Methods, Fig. A1",
        "no breadth is commoner than 1",
        lambda: (count.idxmax() == 1, f"the commonest breadth is {count.idxmax()}"),
        needs_data=stand_in,
    )
    for measure, panel, published in (("fraction", "a", 0.02), ("number", "b", 0.57)):
        statement = f"R² of the {measure} of unique prey against diet breadth, in field webs"
        source, measured = f"Discussion, Fig. A5{panel}", partial(r2, f"unique_{measure}")
        yield Number(
            f"unique_{measure}_r2", statement, source, published, measured, share=SIZE, needs_data=stand_in
        )
