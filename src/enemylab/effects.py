"""The one question that all five papers can be asked: what do more enemy species do to the pest?"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from enemylab.claims import NotSimulated

Kind = Literal["separate", "shared", "hindering"]
KINDS: dict[Kind, str] = {
    "separate": "The enemies differ in what or where they hunt",
    "shared": "They hunt the same prey, some better than others",
    "hindering": "They eat or hinder each other",
}


class Effect(NamedTuple):
    """`measure` gives the pest's density with few enemy species, and with many."""

    condition: str
    kind: Kind
    measure: Callable[[], Iterable[float]]


class Scan(NamedTuple):
    """A mixture against its species alone, over a range of one parameter.

    `measure` gives the pest's density under the mixture and under each species alone, or NaN where the
    model cannot say.
    """

    condition: str
    kind: Kind
    parameter: str
    values: Iterable[float]
    measure: Callable[[float], tuple[float, Iterable[float]]]


def tabulate(effects: Iterable[Effect | Scan]) -> pd.DataFrame:
    """Percent changes in the pest: from the mean single species, and from the best one."""
    rows = []
    for effect in effects:
        with suppress(NotSimulated):
            rows += [(effect.condition, effect.kind, *row) for row in list(_rows(effect))]
    columns = ["condition", "kind", "pest_change", "pest_change_from_best", "parameter", "value"]
    return pd.DataFrame(rows, columns=columns)


def _rows(effect: Effect | Scan) -> Iterator[tuple]:
    if isinstance(effect, Effect):
        few, many = effect.measure()
        yield _change(many, few), np.nan, "", np.nan
        return
    for value in effect.values:
        mixture, each = effect.measure(value)
        singles = np.array(list(each))
        yield _change(mixture, singles.mean()), _change(mixture, singles.min()), effect.parameter, value


def _change(new: float, old: float) -> float:
    return round(100 * (new / old - 1), 6) + 0.0 if old > 0 else np.nan
