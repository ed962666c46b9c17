"""The statistics of Ives, Casula, Chang and Laubmeier, on small tables worked out on paper."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from helpers import changed, parameters

from enemylab.casula2006 import analyse as casula
from enemylab.casula2006.simulate import scenarios
from enemylab.chang2020 import analyse as chang
from enemylab.ives2005 import analyse as ives
from enemylab.laubmeier2020 import analyse as laubmeier


def frame(columns, rows):
    return pd.DataFrame(rows, columns=columns.split())


def test_ives_means_standard_errors_and_endings():
    p = parameters("ives2005", "printed")
    endings = ["settled", "fluctuating", "exploded", "settled"]
    rows = [
        (m, y * scale, 9 - m * y, ending)
        for m, scale in ((1, 1), (2, 3), (3, 2))
        for y, ending in zip((1, 3, np.nan, 2), endings, strict=True)
    ]
    runs = frame("m consumer_density resource_species ending", rows).assign(
        resource_density=1, consumer_species=1, focal_density=1
    )
    draws = frame("resource_density consumer_density ending", [(0.1, 1, "settled"), (0.3, 2, "fluctuating")])
    tables = ives.summarise(
        runs.assign(levels=2, sigma=1, g=0, a=0, h=0),
        draws.assign(varies="capture", levels=2, m=3),
        runs.assign(break_even=0.2),
        p.model,
        p.assembly,
        p.sampling,
    )
    first = tables["assembly_curves"].iloc[0][
        ["consumer_density", "consumer_density_se", "unsettled", "exploded"]
    ]
    assert list(first) == pytest.approx([2, 1 / np.sqrt(3), 0.5, 0.25])
    assert list(tables["scan_summary"].iloc[0]) == pytest.approx([0.2, 6, np.sqrt(3), 0.5, 0.5])
    assert list(tables["sampling_curves"].iloc[0, 3:]) == pytest.approx([0.2, 1.5, 0.5, 0.175, 0.13875])
    assert tables["capture_rates"].query("sigma == 0 and rate > 0").values.tolist() == [
        [0, i, i, 1.5] for i in range(9)
    ]


def test_casulas_power_uses_the_pooled_sd():
    p = parameters("casula2006")
    rows = [("complementary", 0.5, x) for x in (0.2, 0.5, 0.8)] + [
        ("redundant", 0.25, x) for x in (0, 0.4, 0.8)
    ]
    arenas = frame("scenario expected consumption", rows).assign(rate=0.3, richness=2)
    made = scenarios(p.patterns, p.interactions, p.richness)
    tables = casula.summarise(made["curves"], arenas, made["antagonism_runs"], changed(p.arenas, simulated=3))
    power = tables["power_analysis"].iloc[0]
    assert (power["difference"], power["sd"]) == pytest.approx((0.25, np.sqrt((0.09 + 0.16) / 2)))
    assert power["replicates"] == 33  # Cohen's d of 0.707: 2 (1.96 + 0.84)² / d², and one for Student's t
    assert list(tables["individual_check"]["z"]) == pytest.approx([0, 0.15 / (0.4 / np.sqrt(3))])
    assert casula.replicates(100, 0.8, 0.05) == 2
    # At full strength the victim eats nothing, which leaves two attackers on 0.4 of the prey.
    ends = tables["antagonism"].query("strength == 1")
    assert list(ends["two"]) == pytest.approx([0.4 * (1 - 0.9**2)] * 3)
    assert list(ends["one"]) == pytest.approx([0.6 * (1 - 0.8**4)] * 3)


@pytest.fixture(scope="module")
def changs():
    nan = np.nan
    # s_max over α, then the slope of Z_tot at two α, m/(ec)'s edge, the hierarchy, and eq. 5's edge.
    cells = [
        ([0.4, 0.3, 0.2, nan, nan], [-1, -1], -1, -1, -1),
        ([0.4, 0.3, 0.35, 0.2, 0.1], [-1, 1], -1, -1, -1),  # rises again, and so does Z_tot
        ([0.3, 0.4, 0.2, nan, 0.1], [1, -1], -1, 1, 1),  # m/(ec) is wrong, and there is an island
        ([0.3, 0.4, 0.4, 0.2, nan], [-1, nan], 1, 1, 1),  # eq. 5 is wrong
        ([0.3, 0.4, 0.45, 0.5, 0.5], [1, 1], 1, 1, 0),  # never falls, and a tie of eq. 5
        ([0.5, 0.4, 0.3, 0.2, 0.1], [nan, nan], 0, 0, -1),  # a tie, and no coexistence at this overlap
    ]
    rows = [(i, *s[:2], z[0], *edges) for i, (s, z, *edges) in enumerate(cells)]
    map_cells = frame("c2 s_max s_max_weak z_tot_slope competitive_edge hierarchy growth_edge", rows)
    boundaries = frame(
        "c2 alpha s_max", [(i, *point) for i, cell in enumerate(cells) for point in enumerate(cell[0])]
    )
    slopes = frame("c2 z_tot_slope", [(i, slope) for i, cell in enumerate(cells) for slope in cell[1]])
    lines = [
        (0, 0, 5, 1),
        (0, 1, 7, 1),
        (0, 2, 4, -1),
        (0.1, 0, 6, -1),
        (0.1, 0.5, 5.5, -1),
        (0.1, 1, nan, nan),
    ]
    lines += [
        (0.2, 0, nan, nan),
        (0.2, 0.2, 1, 1),
    ]  # no coexistence without predation, so nothing to compare with
    return chang.summarise(
        pd.DataFrame(),
        frame("panel outcome", [("a", "x"), ("a", "x"), ("a", "x"), ("a", "y")]),
        frame("s alpha z_tot slope", lines).assign(panel="b"),
        map_cells.assign(m2=1, variant="base"),
        boundaries.assign(m2=1),
        slopes.assign(m2=1),
    )


def test_changs_cells_are_tallied(changs):
    def tallies(name):
        return {
            key: counts
            for key, *counts in changs[name][["criterion", "agree", "cells", "ties", "no_coexistence"]].values
        }

    assert tallies("agreement") == {
        "coexistence": [4, 5, 1, 0],
        "density": [3, 4, 1, 1],
        "always_constrains": [1, 2, 0, 0],
        "helps_then_constrains": [1, 3, 0, 0],
    }
    assert tallies("criteria") == {
        "hierarchy": [5, 5, 1, 0],
        "always_constrains": [1, 2, 0, 0],
        "helps_then_constrains": [2, 3, 0, 0],
        "always_falls": [1, 2, 0, 1],
    }
    assert changs["agreement"]["share"][0] == 0.8
    assert changs["region_shares"].values.tolist() == [[1, 1], [2, 2], [4, 1]]
    assert list(changs["outcome_shares"]["share"]) == [0.75, 0.25]


def test_changs_lines_are_described(changs):
    assert changs["density_effects"].values.tolist() == [
        ["b", 0, "rises then falls", 2, 1, 0.5, 1],
        ["b", 0.1, "falls", 0, 0.5, 0.5, -0.5],
    ]


def test_laubmeiers_constant_temperatures():
    p = parameters("laubmeier2020")
    names = ["Poecilus", "Lycosidae", "Bembidion"]
    community = changed(
        p.community, predators=tuple(each for each in p.community.predators if each.species in names)
    )
    mixes = {20: (0.5, 0.496, 0.004), 30: (0.995, 0, 0.005)}
    optima = frame(
        "temperature species share",
        [(t, *each) for t, mix in mixes.items() for each in zip(names, mix, strict=True)],
    )
    grid = optima.assign(kkt_residual=optima["temperature"] / 1000)
    even = grid.assign(share=1 / 3)
    prey = {"field": (100, 300), "diverse": (50, 270)}
    runs = frame(
        "community temperature mean_prey",
        [(name, *each) for name, ys in prey.items() for each in zip(mixes, ys, strict=True)],
    )
    tables = laubmeier.constant(
        optima.assign(areas=9, foraging="by_species"),
        runs,
        frame(
            "community mean_prey", [(name, y * (i + 1)) for (i, name), y in product(enumerate(names), (1, 3))]
        ),
        pd.concat([grid.assign(b0=1, c0=0.1), even.assign(b0=1, c0=0.3), even.assign(b0=2, c0=0.1)]),
        pd.concat(
            [
                optima.assign(factor=1.0),
                optima.assign(factor=2.0, share=[0.5, 0.496, 0.004, 0.495, 0.5, 0.005]),
            ]
        ),
        frame("b0 c0 mean_prey", [(0, 0, 100), (0, 0, 300), (10, 0, 150), (10, 0, 350)]),
        community,
        p.interplay,
        p.analysis,
    )
    assert tables["richness"].values.tolist() == [[1, 0.1, 2, 0.03], [1, 0.3, 3, 0.03], [2, 0.1, 3, 0.03]]
    assert tables["tableS5"].to_dict("records") == [{"b0": 1, "c0=0.1": 2, "c0=0.3": 3}]
    described = tables["optimal_communities"]
    assert described[["richness", "groups"]].values.tolist() == [[2, 2], [2, 1]]
    assert described["mean_mass_mg"][1] == pytest.approx(0.995 * 45.57 + 0.005 * 1.47)
    assert list(tables["change_curves"]["percent_change"]) == pytest.approx([0, 0, -50, -10])
    assert tables["percent_change"].values.tolist() == [["diverse", pytest.approx(-20)]]  # not the mean, −30
    assert tables["size_classes"].values.tolist() == [
        ["Poecilus", "large", 2],
        ["Lycosidae", "medium", 4],
        ["Bembidion", "small", 6],
    ]
    assert list(tables["ratio_effects"]["share"]) == pytest.approx([1, 0.75])
    assert list(tables["interaction_costs"]["percent_change"]) == [0, 25]


def test_laubmeiers_seasons():
    series = frame("site temperature", [(0, 10), (0, 12), (1, 20)]).assign(stand_in=True)
    runs = pd.DataFrame(
        {"areas": 1, "foraging": "shared", "community": "field", "mean_prey": np.arange(201.0) ** 2}
    )
    tables = laubmeier.fluctuating(series, pd.DataFrame(), runs)
    assert list(tables["temperature_summary"].iloc[0]) == pytest.approx(
        [14, 12, np.sqrt(28), 10, 20, 2, True]
    )
    summary = tables["season_summary"].iloc[0]
    assert list(summary[["low", "lower_quartile", "median", "upper_quartile", "high"]]) == [
        5**2,
        50**2,
        100**2,
        150**2,
        195**2,
    ]
    assert (summary["seasons"], summary["mean_prey"]) == (201, pytest.approx(200 * 401 / 6))
    assert summary["sd"] == pytest.approx(np.std(np.arange(201.0) ** 2, ddof=1))
