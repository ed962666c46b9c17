"""How often fit-risk finds the true mechanism, and how often its intervals cover the true means."""

from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np

from enemylab.casula2006.fit import Design, compare
from enemylab.seeds import stream
from tests.simulated_experiments import MECHANISMS, simulate

EXPERIMENTS, REPLICATES = 100, 10
DESIGNS = (("additive", False), ("substitutive", False), ("both", False), ("both", True))


def trial(case):
    (design, reproducing), mechanism, index = case
    experiment, truth = simulate(
        mechanism, design, REPLICATES, stream(1, "benchmark", design, mechanism, index), reproducing
    )
    result = compare(Design.of(experiment))
    table = result.survival[result.survival["model"] == mechanism]
    true, is_best = table["treatment"].map(truth), result.models["model"][0] == mechanism
    covered = (
        true.between(table[f"{kind}_low"], table[f"{kind}_high"]).mean() for kind in ("expected", "observed")
    )
    return is_best, bool(result.rivals), not is_best and not result.rivals, *covered


def run():
    print(
        "  design, truth: % ranked first | called undecided | wrong and called decided | expected "
        "and observed covered"
    )
    with ProcessPoolExecutor() as pool:
        for design, mechanism in product(DESIGNS, MECHANISMS):
            shares = 100 * np.mean(
                list(pool.map(trial, product([design], [mechanism], range(EXPERIMENTS)))), axis=0
            )
            print(
                f"  {design[0]}{', reproducing' * design[1]}, {mechanism}: "
                f"{' | '.join(f'{share:.0f}' for share in shares)}",
                flush=True,
            )
