"""The one question that all five papers can be asked: what do more enemy species do to the pest?"""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

import pandas as pd

from enemylab.claims import NotSimulated

Kind = Literal["separate", "shared", "hindering"]
KINDS: dict[Kind, str] = {
    "separate": "The added enemies reach other prey or places",
    "shared": "They only repeat the others",
    "hindering": "They eat or hinder each other",
}


class Effect(NamedTuple):
    """`measure` gives the pest's density with few enemy species, and with many."""

    condition: str
    kind: Kind
    measure: Callable[[], Iterable[float]]


def tabulate(effects: Iterable[Effect]) -> pd.DataFrame:
    rows = []
    for condition, kind, measure in effects:
        try:
            few, many = measure()
        except NotSimulated:
            continue
        rows.append((condition, kind, round(100 * (many / few - 1), 6) + 0.0))
    return pd.DataFrame(rows, columns=["condition", "kind", "pest_change"])
