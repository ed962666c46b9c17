"""What the paper reports, or what follows exactly from the numbers that it gives."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from enemylab.casula2006.config import Patterns
from enemylab.casula2006.model import side_by_side
from enemylab.claims import Claim, Number, Outcome, Statement, listed, one, pick

EXACT = 1e-9
THREE_PREDATORS = (
    ("complementary", "1a", "Complementary predators add up", (0.1, 0.2, 0.3)),
    ("redundant", "1b", "Redundant predators saturate", (0.1, 0.17, 0.219)),
    ("sharing", "2b", "Sharing a niche cancels the effect of richness", (0.1, 0.1, 0.1)),
    ("extending", "2c", "Extending the niche makes it additive again", (0.1, 0.2, 0.3)),
)


def claims(consumption: pd.DataFrame, power_analysis: pd.DataFrame, patterns: Patterns) -> Iterator[Claim]:
    def curve(figure: str, scenario: str, **where: float) -> np.ndarray:
        return pick(consumption, figure=figure, scenario=scenario, **where)["consumption"].to_numpy()

    def matches(figure: str, scenario: str, published: tuple[float, ...]) -> Outcome:
        ours = curve(figure, scenario)
        return len(ours) == len(published) and abs(ours - published).max() < EXACT, listed(ours)

    def between() -> Outcome:
        low, mixed, high = (curve("fig1", name)[1:] for name in ("redundant", "mixed", "complementary"))
        return ((low < mixed) & (mixed < high)).all(), f"{low[-1]:.3g} < {mixed[-1]:.3g} < {high[-1]:.3g}"

    def exceeds(higher: str, lower: str) -> Outcome:
        high, low = curve("fig3", higher)[-1], curve("fig3", lower)[-1]
        return high > low, f"{higher} {high:.3g}, {lower} {low:.3g}"

    def closed_forms(rate: float) -> Outcome:
        apart, together = (curve("fig4", name, rate=rate) for name in ("complementary", "redundant"))
        n = np.arange(1, len(apart) + 1)
        error = max(abs(apart - n * rate / 10).max(), abs(together - (1 - (1 - rate) ** n) / 10).max())
        return error < EXACT, f"{listed([apart[-1], together[-1]])} with {n[-1]} predators"

    def harder() -> Outcome:
        needed = [one(power_analysis, richness=3, rate=rate)["replicates"] for rate in (0.9, 0.3, 0.1)]
        return (np.diff(needed) > 0).all(), f"{listed(needed, 9)} arenas at p = 0.9, 0.3, 0.1"

    for scenario, panel, statement, values in THREE_PREDATORS:
        measure = partial(matches, f"fig{panel[0]}", scenario, values)
        yield Statement(scenario, f"{statement}: {listed(values)}", f"Fig. {panel}", "±1e-9", measure)
    limit = side_by_side(200, patterns.rate, 1 / patterns.predators, overlap=1).consumption
    yield Number(
        "redundant_limit",
        "Consumption by ever more redundant predators (here 200)",
        "Fig. 1b",
        0.333,
        limit,
        0.0005,
    )
    illustrative = "under our illustrative numbers"
    yield Statement(
        "mixed_between", "Mixed use lies between the two extremes", "Fig. 1c", illustrative, between
    )
    statement = "Intraguild predation falls below the independent expectation"
    yield Statement(
        "intraguild_below", statement, "Fig. 3a", illustrative, partial(exceeds, "independent", "intraguild")
    )
    statement = "Synergy exceeds the additive expectation"
    yield Statement(
        "synergy_above", statement, "Fig. 3b", illustrative, partial(exceeds, "synergy", "additive")
    )
    for rate, panel in ((0.9, "a"), (0.3, "b"), (0.1, "c")):
        statement = f"At p = {rate}, consumption is np/10 if complementary and (1 − (1 − p)ⁿ)/10 if redundant"
        yield Statement(
            f"fig4{panel}_curves", statement, f"Fig. 4{panel}", "±1e-9", partial(closed_forms, rate)
        )
    statement = "The two patterns are harder to tell apart as the predation rate falls"
    yield Statement(
        "harder_at_low_rates",
        statement,
        "Discussion; our power figure",
        "more replicates needed, with three predators",
        harder,
    )


def finding(consumption: pd.DataFrame, power_analysis: pd.DataFrame) -> str:
    apart, together = (
        one(consumption, figure="fig1", scenario=name, richness=3) for name in ("complementary", "redundant")
    )
    needed = one(power_analysis, richness=3, rate=0.1)["replicates"]
    return (
        f"Three complementary predators eat {apart['consumption']:.0%} of the prey and three redundant ones "
        f"{together['consumption']:.0%}, "
        f"but at low predation rates it takes {needed:.0f} arenas to tell such patterns apart."
    )
