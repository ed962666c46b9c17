from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import EXAMPLES, command
from scipy import stats
from simulated_experiments import MECHANISMS, simulate

from enemylab.casula2006.fit import Design, compare
from enemylab.commands.fit_risk import answer
from enemylab.errors import EnemylabError
from enemylab.seeds import stream


@pytest.mark.parametrize("mechanism", MECHANISMS)
@pytest.mark.parametrize(
    ("design", "reproducing"), [("additive", False), ("substitutive", False), ("both", True)]
)
def test_the_true_mechanism_is_recovered_where_the_design_can_show_it(mechanism, design, reproducing):
    results = [
        compare(Design.of(simulate(mechanism, design, 30, stream(seed), reproducing)[0])) for seed in range(5)
    ]
    if (mechanism, design) == ("synergistic", "substitutive"):
        # Two predators that each clear their own half at either density would leave the same counts.
        assert all(
            {each.models["model"][0], *each.rivals} == {"complementary", "synergistic"} for each in results
        )
    else:
        assert sum(each.models["model"][0] == mechanism for each in results) >= 3


@pytest.mark.parametrize("reproducing", [False, True])
def test_intervals_cover_the_true_means(reproducing):
    covered = []
    for seed in range(30):
        experiment, truth = simulate("redundant", "both", 6, stream(seed), reproducing)
        table = compare(Design.of(experiment)).survival.query("model == 'redundant'")
        true = table["treatment"].map(truth)
        covered.append(
            [
                true.between(table[f"{kind}_low"], table[f"{kind}_high"]).mean()
                for kind in ("expected", "observed")
            ]
        )
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.045)


@pytest.mark.parametrize("reproducing", [False, True])
def test_the_likelihoods_are_scipys(reproducing):
    counts = Design.of(simulate("redundant", "additive", 5, stream(0), reproducing)[0]).counts
    mean, n = counts.observed[counts.treatment], counts.initial
    law = (
        stats.nbinom(20, 20 / (20 + n * mean))
        if reproducing
        else stats.betabinom(n, 20 * mean, 20 * (1 - mean))
    )
    assert counts.log_likelihood(counts.observed, np.log(20)) == pytest.approx(
        counts.arenas @ law.logpmf(counts.survived)
    )


def test_an_unknown_start_gives_the_same_comparison_as_an_equal_one():
    experiment = simulate("complementary", "both", 8, stream(1), reproducing=True)[0]
    known, unknown = (
        compare(Design.of(each)).models for each in (experiment, replace(experiment, initial=None))
    )
    assert list(unknown["model"]) == list(known["model"])
    assert list(unknown["weight"]) == pytest.approx(list(known["weight"]), abs=1e-3)


def test_weak_predators_cannot_be_told_apart():
    experiment = simulate("redundant", "additive", 5, stream(0))[0]
    weak = replace(
        experiment, survived=1.0 * stream(0).binomial(100, 0.95 * 0.96 ** experiment.predators.sum(axis=1))
    )
    assert answer(compare(Design.of(weak)))[0].startswith("The data cannot tell the models apart")


def test_an_interaction_that_the_data_rule_out_is_no_rival():
    result = compare(Design.of(simulate("complementary", "both", 30, stream(0))[0]))
    assert list(result.models["model"][:2]) == ["complementary", "synergistic"]
    assert result.models["delta_aicc"][1] < 4 and result.rivals == []


def test_a_pattern_that_no_model_has_is_flagged():
    experiment = simulate("redundant", "both", 10, stream(0))[0]
    experiment.survived[experiment.predators[:, 0] == 4] += 40
    assert "fits poorly" in answer(compare(Design.of(experiment)))[-1]


@pytest.mark.parametrize(
    ("keep", "message"),
    [
        (slice(0, 15), "no arena holds two"),
        (slice(5, 20), "needed as controls"),
        (slice(0, 20, 4), "5 arenas are too few"),
    ],
)
def test_designs_that_cannot_answer_are_refused(keep, message):
    whole = simulate("redundant", "additive", 5, stream(0))[0]
    with pytest.raises(EnemylabError, match=message):
        compare(
            Design.of(
                replace(whole, predators=whole.predators[keep], survived=whole.survived[keep], initial=None)
            )
        )


def test_the_example(tmp_path):
    assert "favour one mechanism: complementary" in command(
        "fit-risk", EXAMPLES / "experiment.csv", "--out", tmp_path
    )
    models = pd.read_csv(tmp_path / "models.csv")
    assert list(models.columns[:3]) == ["model", "aicc", "weight"] and models[
        "weight"
    ].sum() == pytest.approx(1)
