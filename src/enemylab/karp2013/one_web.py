"""The loss experiment on one given web. Its replicates are draws of the traits."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from enemylab.karp2013.analyse import between_scenarios, compare, diet_tables, fit_slopes, mean_curves
from enemylab.karp2013.communities import draw_traits
from enemylab.karp2013.config import Losses, Parameters
from enemylab.karp2013.extinctions import loss_experiment, outcomes
from enemylab.karp2013.model import long_run
from enemylab.readers.webs import Web
from enemylab.seeds import stream
from enemylab.tables import Tables, labelled

DIET = "observed"


@dataclass(frozen=True)
class WebStudy:
    web: Web
    pests: np.ndarray  # indices of prey
    parameters: Parameters
    trait_sd: float
    seed: int

    @property
    def losses(self) -> Losses:
        """The paper's proportions of predators lost, in whole predators of this web."""
        predators, paper = len(self.web.predators), self.parameters
        scaled = {int(lost * predators / paper.webs.predators + 0.5) for lost in paper.losses.severities}
        severities = sorted({min(max(lost, 1), predators - 1) for lost in scaled})
        return paper.losses.model_copy(update={"severities": severities if len(severities) > 1 else [1, 2]})

    def simulate(self, draw: int) -> tuple[pd.DataFrame, np.ndarray]:
        """One draw's runs, and the pest control that it loses without each predator."""
        random, model = partial(stream, self.seed, "karp2013", draw), self.parameters.model
        community = draw_traits(
            self.web.links, self.parameters.traits, self.trait_sd, random("traits"), f"trait draw {draw}"
        )
        runs = loss_experiment(community, self.pests, model, self.losses, partial(random, "losses"))
        all_but_one = ~np.eye(len(self.web.predators), dtype=bool)
        control = outcomes(community, self.pests, all_but_one, long_run(community, all_but_one, model))[
            "control"
        ]
        return labelled(runs, diet=DIET, trait_sd=self.trait_sd, community=draw), runs["control"].iloc[
            0
        ] - control

    def analyse(self, draws: list[tuple[pd.DataFrame, np.ndarray]]) -> Tables:
        runs = pd.concat([table for table, _ in draws], ignore_index=True)
        slopes = fit_slopes(runs)
        return {
            "slopes": slopes,
            **compare(list(between_scenarios(slopes, self.trait_sd)), self.parameters.analysis.significance),
            "curves": mean_curves(runs, 0).query("scope == 'all'"),
            "ranking": self._ranking(pd.DataFrame([lost for _, lost in draws])),
            **diet_tables(labelled(self.web.edges(), community=0), "field"),
        }

    def _ranking(self, lost: pd.DataFrame) -> pd.DataFrame:
        on_pests = self.web.links[:, self.pests]
        ranking = pd.DataFrame(
            {
                "predator": self.web.predators,
                "control_lost": lost.mean().round(6) + 0.0,
                "control_lost_se": lost.sem().round(6),
                "breadth": self.web.links.sum(axis=1),
                "pests": on_pests.sum(axis=1),
                "pests_alone": (on_pests & (on_pests.sum(axis=0) == 1)).sum(axis=1),
            }
        ).sort_values("control_lost", ascending=False, kind="stable")
        return labelled(ranking, rank=range(1, len(ranking) + 1))
