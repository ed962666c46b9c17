"""The paper's scenarios under eq. 5, and arenas of individual prey to check it against."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from enemylab.casula2006 import model
from enemylab.casula2006.config import Arenas, Interactions, Patterns, Richness
from enemylab.casula2006.model import PreyUse, side_by_side
from enemylab.seeds import stream
from enemylab.tables import Tables

OVERLAPS = {"complementary": 0, "redundant": 1}
STRENGTHS = 100
Scenario = tuple[str, str, PreyUse]  # figure, name, and the community at one richness


def scenarios(patterns: Patterns, interactions: Interactions, richness: Richness) -> Tables:
    """Each community's consumption and its diagram, from the same object."""
    curves, niches, prey = [], [], []
    for figure, name, use in (*_patterns(patterns), *_interactions(interactions), *_gradients(richness)):
        key = (
            figure,
            name,
            interactions.victim.rate
            if name in ("independent", "interference", "intraguild")
            else use.predators[0].rate,
        )
        curves.append((*key, len(use.predators), use.consumption()))
        if figure != "fig4":
            cuts, shares, _ = use.subpopulations()
            about = (figure, name, len(use.predators))
            prey += [(*about, *stretch) for stretch in zip(cuts[:-1], cuts[1:], shares, strict=True)]
            niches += [
                (*about, i, p.start, p.stop, 1 - (1 - p.rate) ** p.density)
                for i, p in enumerate(use.predators, 1)
            ]
    keys = ["figure", "scenario", "richness"]
    return {
        "curves": pd.DataFrame(curves, columns=["figure", "scenario", "rate", "richness", "consumption"]),
        "antagonism_runs": pd.DataFrame(
            _antagonism(interactions), columns=["mechanism", "strength", "one", "two"]
        ),
        "niches": pd.DataFrame(niches, columns=[*keys, "predator", "start", "stop", "mortality"]),
        "prey_spread": pd.DataFrame(prey, columns=[*keys, "start", "stop", "share"]),
    }


def individuals(richness: Richness, arenas: Arenas, seed: int) -> Tables:
    """Fig. 4's communities in arenas, one row an arena."""
    tables = []
    for rate, count, (name, overlap) in product(
        arenas.rates, range(2, richness.predators + 1), OVERLAPS.items()
    ):
        use = side_by_side(count, rate, 1 / richness.predators, overlap)
        eaten = prey_eaten(
            use, arenas.prey, arenas.simulated, stream(seed, "casula2006", name, count, f"{rate:g}")
        )
        about = {"scenario": name, "rate": rate, "richness": count, "expected": use.consumption()}
        tables.append(pd.DataFrame({**about, "consumption": eaten / arenas.prey}))
    return {"arena_runs": pd.concat(tables, ignore_index=True)}


def prey_eaten(use: PreyUse, prey: int, arenas: int, random: np.random.Generator) -> np.ndarray:
    """Place each prey on the axis, and give each predator one try at each prey in its niche. No eq. 5."""
    starts, stops, shares = np.array(use.prey, float).T
    stretch = random.choice(len(shares), (arenas, prey), p=shares)
    position = starts[stretch] + (stops - starts)[stretch] * random.random(stretch.shape)
    eaten = np.zeros(position.shape, bool)
    for predator in use.predators:
        exposed = np.flatnonzero((predator.start <= position) & (position < predator.stop))
        for _ in range(round(predator.density)):
            eaten.put(exposed[random.random(len(exposed)) < predator.rate], True)
    return eaten.sum(axis=1)


def _patterns(patterns: Patterns) -> Iterator[Scenario]:
    for count in range(1, patterns.predators + 1):
        uses = {
            name: side_by_side(count, patterns.rate, 1 / patterns.predators, overlap)
            for name, overlap in (OVERLAPS | {"mixed": patterns.mixed_overlap}).items()
        }
        yield from (("fig1", name, use) for name, use in uses.items())
        yield "fig2", "redundant", uses["redundant"]
        yield "fig2", "sharing", model.share_niche(uses["redundant"])
        yield "fig2", "extending", model.extend_niche(uses["redundant"])


def _interactions(p: Interactions) -> Iterator[Scenario]:
    rivals, partners = PreyUse((p.victim, p.attacker)), PreyUse((p.flusher, p.ambusher))
    hindered = model.interference(rivals, 0, p.rate_lost, p.range_lost)
    for name, first, pair in (
        ("independent", p.victim, rivals),
        ("interference", p.victim, hindered),
        ("intraguild", p.victim, model.intraguild_predation(hindered, 0, 1, p.intraguild_rate)),
        ("additive", p.flusher, partners),
        ("synergy", p.flusher, model.synergy(partners, 0, 1, p.flushed)),
    ):
        yield from (("fig3", name, PreyUse((first,))), ("fig3", name, pair))


def _antagonism(p: Interactions) -> Iterator[tuple[str, float, float, float]]:
    """Each way in which the attacker can harm the victim, on its own: what one predator eats, and two."""
    alone, pair = PreyUse((p.victim,)).consumption(), PreyUse((p.victim, p.attacker))
    for strength in np.linspace(0, 1, STRENGTHS + 1).round(10):
        for mechanism, use in (
            ("intraguild predation", model.intraguild_predation(pair, 0, 1, strength)),
            ("a lower rate", model.interference(pair, 0, strength, 0)),
            ("a narrower niche", model.interference(pair, 0, 0, strength)),
        ):
            yield mechanism, strength, alone, use.consumption()


def _gradients(richness: Richness) -> Iterator[Scenario]:
    for rate, (name, overlap), count in product(
        richness.rates, OVERLAPS.items(), range(1, richness.predators + 1)
    ):
        yield "fig4", name, side_by_side(count, rate, 1 / richness.predators, overlap)
