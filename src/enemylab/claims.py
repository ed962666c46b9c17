"""A claim is one published number or statement, and the way to measure it on our tables."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

Outcome = tuple[bool | np.bool, str]


class NotSimulated(LookupError):
    """The config leaves out the case that a claim is about."""


@dataclass(frozen=True)
class Number:
    """A published number. It is reproduced if ours is `within` it, absolutely or as a `share`."""

    name: str
    statement: str
    source: str
    published: float
    measure: Callable[[], float]
    within: float = 0.0
    share: float = 0.0
    needs_data: bool = False

    def judge(self) -> tuple[bool, dict[str, object]]:
        value = float(self.measure())
        holds = abs(value - self.published) <= self.within + self.share * abs(self.published)
        return holds, {"obtained": f"{value:.4g}", "obtained_value": value}

    def describe(self) -> dict[str, object]:
        tolerance = f"±{self.share:.0%}" if self.share else f"±{self.within:g}"
        return {"published": f"{self.published:g}", "published_value": self.published, "tolerance": tolerance}


@dataclass(frozen=True)
class Statement:
    """A published statement. `measure` says whether `rule` is met, and what we found."""

    name: str
    statement: str
    source: str
    rule: str
    measure: Callable[[], Outcome]
    needs_data: bool = False

    def judge(self) -> tuple[bool, dict[str, object]]:
        holds, obtained = self.measure()
        return bool(holds), {"obtained": obtained, "obtained_value": math.nan}

    def describe(self) -> dict[str, object]:
        return {"published": self.statement, "published_value": math.nan, "tolerance": self.rule}


Claim = Number | Statement


def judge(claims: Iterable[Claim]) -> pd.DataFrame:
    """One row a claim. `holds` is the outcome on our data, even where that data is a stand-in."""
    rows = []
    for claim in claims:
        try:
            holds, found = claim.judge()
            verdict = "needs_data" if claim.needs_data else "reproduced" if holds else "differs"
            if claim.needs_data:
                found["obtained"] = f"stand-in: {found['obtained']}"
        except NotSimulated:
            holds, verdict = False, "needs_data"
            found = {"obtained": "not simulated under this config", "obtained_value": math.nan}
        about = {"statement": claim.statement, "source": claim.source, "figure": _figure(claim.source)}
        rows.append(
            {"claim": claim.name, **about, **claim.describe(), **found, "holds": holds, "verdict": verdict}
        )
    return pd.DataFrame(rows)


def pick(table: pd.DataFrame, **where: object) -> pd.DataFrame:
    """The rows with these values, which must exist for the claim to be judged."""
    for column, value in where.items():
        table = table[table[column] == value]
    if table.empty:
        raise NotSimulated(where)
    return table


def one(table: pd.DataFrame, **where: object) -> pd.Series:
    return pick(table, **where).iloc[0]


def p_text(p: float) -> str:
    return "P < 0.001" if p < 0.001 else f"P = {p:.2g}"


def listed(values: Iterable[float], digits: int = 3) -> str:
    return ", ".join(f"{value + 0.0:.{digits}g}" for value in values).replace("-", "−").replace("e−", "e-")


def _figure(source: str) -> str:
    """The file stem of the first figure that `source` cites: `Fig. A3b` gives `figA3`."""
    cited = re.search(r"Figs?\.? ([A-Z]?\d+)|our (\w+) figure", source)
    if not cited:
        return ""
    return f"fig{cited[1]}" if cited[1] else cited[2]
