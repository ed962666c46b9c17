"""What the paper reports in sections 3.1–3.4. A claim about a map holds if every cell off the line agrees."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from enemylab.claims import Claim, NotSimulated, Outcome, Statement, listed, one, pick

EVERY_CELL = "every cell with coexistence, ties aside"
VARIED_IN = {
    "m1": "B1",
    "c1": "B1",
    "e1": "B2",
    "e2": "B2",
    "f": "B2",
    "r1": "B3",
    "r2": "B3",
    "K1": "B4",
    "K2": "B4",
}


def claims(
    coexistence_boundary: pd.DataFrame,
    outcome_shares: pd.DataFrame,
    density_effects: pd.DataFrame,
    agreement: pd.DataFrame,
    region_shares: pd.DataFrame,
) -> Iterator[Claim]:
    yield from _coexistence(coexistence_boundary, outcome_shares, agreement)
    yield from _density(density_effects, agreement)
    cells = region_shares.set_index("region")["cells"]
    yield Statement(
        "effects_decoupled",
        "Predation can help coexistence without raising Z_tot, and the reverse",
        "Section 3.3, Fig. 4",
        "regions 1 and 3 both occur",
        lambda: (
            {1, 3} <= set(cells.index),
            f"{cells.reindex([1, 3]).sum() / cells.sum():.1%} of cells lie in them",
        ),
    )
    for parameter, figure in VARIED_IN.items():
        source, agree = f"Section 3.4, Fig. {figure}", partial(_agree, agreement, parameter)
        # For unequal resources the paper claims less than we test, and the claim says so.
        hedge = " (the paper says only that it stays the primary one)" if figure in ("B3", "B4") else ""
        statement = f"R* remains the criterion for coexistence when {parameter} changes{hedge}"
        yield Statement(
            f"r_star_under_{parameter}", statement, source, EVERY_CELL, partial(agree, "coexistence")
        )
        if hedge:
            statement = f"Eq. 5 remains the criterion for Z_tot when {parameter} changes"
            yield Statement(
                f"eq5_under_{parameter}", statement, source, EVERY_CELL, partial(agree, "density")
            )


def finding(agreement: pd.DataFrame) -> str:
    r_star, eq5 = (
        one(agreement, variant="base", criterion=each)["share"] for each in ("coexistence", "density")
    )
    worst = pick(agreement, criterion="coexistence")["share"].min()
    return (
        f"R* predicts whether weak intraguild predation helps coexistence in {r_star:.0%} of cells "
        f"(at worst {worst:.0%} "
        f"in the variants), and eq. 5 whether it raises consumer density in {eq5:.0%}."
    )


def _agree(agreement: pd.DataFrame, parameter: str, criterion: str) -> Outcome:
    rows = pick(
        agreement.assign(parameter=agreement["variant"].str.split().str[0]),
        parameter=parameter,
        criterion=criterion,
    )
    agree, cells = rows["agree"].sum(), rows["cells"].sum()
    if not cells:
        raise NotSimulated(parameter)
    return agree == cells, f"{agree / cells:.1%} of {cells} cells agree"


def _coexistence(boundary: pd.DataFrame, outcomes: pd.DataFrame, agreement: pd.DataFrame) -> Iterator[Claim]:
    def shaped(panel: str, peaks_inside: bool) -> Outcome:
        line = pick(boundary.dropna(), panel=panel)
        peak, steps = line["s_max"].argmax(), np.diff(line["s_max"])
        # s cannot exceed 0.5, so a stretch along that ceiling is neither a rise nor a fall.
        agree = np.append(steps[:peak] > 0, (steps[peak:] < 0) | (line["s_max"].iloc[peak + 1 :] == 0.5))
        text = (
            f"s_max peaks at α = {line['alpha'].iloc[peak]:g}; {agree.mean():.0%} of {len(agree)} steps agree"
        )
        return agree.all() and peak < len(steps) and (peak > 0) == peaks_inside, text

    def four_or_one() -> Outcome:
        both = outcomes["outcome"].str.contains("Z1 Z2") & (outcomes["outcome"] != "R1 R2 Z1 Z2")
        shares = (outcomes["share"] * both).groupby(outcomes["panel"]).sum()
        return not both.any(), "both persist without a resource in {:.0%} of Fig. 2a and {:.0%} of 2b".format(
            *shares
        )

    source, agree = "Section 3.1, Fig. 2", partial(_agree, agreement, "base")
    for name, statement, panel, rule, measure in (
        (
            "fig2a_constrains",
            "A superior predator needs ever more partitioning as α grows",
            "a",
            "s_max falls at every step",
            partial(shaped, "a", False),
        ),
        (
            "fig2b_helps_then_constrains",
            "An inferior predator first needs less partitioning, then more",
            "b",
            "s_max rises, then falls",
            partial(shaped, "b", True),
        ),
        (
            "r_star_criterion",
            "R* decides whether weak predation helps coexistence",
            "c",
            EVERY_CELL,
            partial(agree, "coexistence"),
        ),
        (
            "superior_always_constrains",
            "Wherever the predator is superior, predation always constrains",
            "c",
            "every such cell, α = 0 to 1 by 0.1",
            partial(agree, "always_constrains"),
        ),
        (
            "inferior_helps_then_constrains",
            "Wherever it is inferior, predation first helps and then constrains",
            "c",
            "every such cell, α = 0 to 1 by 0.1",
            partial(agree, "helps_then_constrains"),
        ),
        (
            "coexistence_needs_all_four",
            "The consumers coexist only where all four species do (implied)",
            "a–b",
            "no cell has both consumers without a resource",
            four_or_one,
        ),
    ):
        yield Statement(name, statement, source + panel, rule, measure)


def _density(effects: pd.DataFrame, agreement: pd.DataFrame) -> Iterator[Claim]:
    def shaped(panel: str, shape: str) -> Outcome:
        agree = pick(effects, panel=panel)["shape"] == shape
        return agree.all(), f"at {agree.sum()} of {len(agree)} overlaps"

    def diminished(panel: str, column: str) -> Outcome:
        lines = pick(effects, panel=panel)
        sizes = lines[column].abs()
        return (np.diff(sizes) > 0).all(), f"{listed(sizes, 2)} at s = {listed(lines['s'])}"

    for name, statement, panel, rule, measure in (
        (
            "fig3a_falls",
            "Z_tot only falls with α if the predator can grow faster",
            "a",
            "at every overlap",
            partial(shaped, "a", "falls"),
        ),
        (
            "fig3b_rises_then_falls",
            "Z_tot first rises and then falls if the prey can",
            "b",
            "at every overlap",
            partial(shaped, "b", "rises then falls"),
        ),
        (
            "eq5_criterion",
            "Eq. 5 decides whether weak predation raises Z_tot",
            "c",
            EVERY_CELL,
            partial(_agree, agreement, "base", "density"),
        ),
        (
            "partitioning_softens_fall",
            "Partitioning diminishes the fall of Z_tot",
            "a",
            "the fall grows with s, at the greatest α that all lines reach",
            partial(diminished, "a", "common_change"),
        ),
        (
            "partitioning_softens_rise",
            "Partitioning diminishes its rise",
            "b",
            "the rise grows with s",
            partial(diminished, "b", "rise"),
        ),
    ):
        yield Statement(name, statement, f"Section 3.2, Fig. 3{panel}", rule, measure)
