from itertools import combinations

import numba
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.multicomp import pairwise_tukeyhsd

from enemylab.claims import Number, Statement, judge, pick
from enemylab.compiled import exp
from enemylab.seeds import stream
from enemylab.statistics import contrasts, letters, omnibus_tests

GROUPS = {"a": np.array([1.0, 2, 3]), "b": np.array([4.0, 5, 6]), "c": np.array([7.0, 8, 9])}


def test_omnibus_tests_match_values_worked_by_hand():
    anova, kruskal, _ = omnibus_tests("x", GROUPS)
    assert (anova["statistic"], anova["df"], kruskal["statistic"]) == (
        pytest.approx(27),
        "2, 6",
        pytest.approx(7.2),
    )


def test_contrasts_are_adjusted():
    assert list(contrasts(GROUPS, "rank_sum")["p"]) == pytest.approx([3 * 2 / 20] * 3)
    assert list(contrasts(GROUPS, "signed_rank")["p"]) == pytest.approx([3 * 2 / 8] * 3)
    expected = pairwise_tukeyhsd(np.arange(1.0, 10), np.repeat(list("abc"), 3)).pvalues
    assert list(contrasts(GROUPS, "tukey")["p"]) == pytest.approx(list(expected))


@pytest.mark.parametrize("method", ["tukey", "rank_sum", "signed_rank"])
def test_identical_groups_do_not_differ(method):
    assert list(contrasts({"a": np.zeros(5), "b": np.zeros(5)}, method)["p"]) == [1]


@given(st.lists(st.booleans(), min_size=15, max_size=15))
def test_groups_share_a_letter_exactly_when_they_do_not_differ(differ):
    pairs = pd.DataFrame(combinations("abcdef", 2), columns=["first", "second"]).assign(
        p=np.where(differ, 0.01, 0.5)
    )
    marks = dict(zip("abcdef", letters(list("abcdef"), pairs, 0.05), strict=True))
    assert [not set(marks[a]) & set(marks[b]) for a, b in combinations("abcdef", 2)] == differ


def test_verdicts():
    table = judge(
        [
            Number("near", "", "Fig. A3b", 100, lambda: 124, share=0.25),
            Number("far", "", "", 100, lambda: 126, share=0.25),
            Number("nan", "", "", 100, lambda: np.nan, within=1e9),
            Statement("stand_in", "", "", "", lambda: (True, "fine"), needs_data=True),
            Statement("absent", "", "", "", lambda: pick(pd.DataFrame({"x": [1]}), x=2)),
        ]
    )
    assert list(table["verdict"]) == ["reproduced", "differs", "differs", "needs_data", "needs_data"]
    assert (table["figure"][0], table["obtained"][3]) == ("figA3", "stand-in: fine")


def test_the_portable_exponential_is_exact_to_a_few_last_places():
    x = stream(0).uniform(-700, 700, 10_000)
    assert numba.njit(lambda x: [exp(value) for value in x])(x) == pytest.approx(np.exp(x), rel=1e-15, abs=0)
