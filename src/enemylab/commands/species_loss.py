"""enemylab species-loss: which losses hurt pest control most in my web?"""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from enemylab.claims import one, p_text
from enemylab.commands.output import Output, progress
from enemylab.errors import EnemylabError, nearest
from enemylab.karp2013.config import Parameters
from enemylab.karp2013.figures.diets import figA1, figA5
from enemylab.karp2013.figures.ranking import ranking
from enemylab.karp2013.figures.scenarios import scenario_grid
from enemylab.karp2013.one_web import DIET, WebStudy
from enemylab.notes import note
from enemylab.readers.cells import tidy
from enemylab.readers.options import WebFile
from enemylab.readers.webs import Web, read_web
from enemylab.tables import Tables

TITLE = "Which losses hurt pest control most?"
TABLES = ("slopes", "tests", "contrasts", "ranking", "curves", "diets")


def species_loss(
    source: WebFile,
    pests: Sequence[str],
    draws: int,
    trait_sd: float,
    paper: Parameters,
    origin: str,
    seed: int,
    out: Path,
    overwrite: bool,
) -> None:
    output = Output(out, TABLES, ["ranking", "fig1", "figA1", "figA5"], [source.file], overwrite)
    web = read_web(source)
    if len(web.predators) < 3:
        raise EnemylabError(
            f"{source.file}: a slope against losses needs 3 predators, and the web has {len(web.predators)}."
        )
    study = WebStudy(web, _find_pests(web, pests, source.file), paper, trait_sd, seed)
    note(
        f"The {draws} replicates are trait draws on this one web, around the paper's mean traits. "
        "The tests say "
        "how steady the pattern is in this web, not whether it holds in others."
    )
    pool = ThreadPoolExecutor(os.cpu_count())  # the kernel runs without Python's lock
    try:
        tables = study.analyse(list(progress(pool.map(study.simulate, range(draws)), "Trait draws", draws)))
    finally:
        pool.shutdown(cancel_futures=True)
    rows = [(measure, DIET, trait_sd, "") for measure in ("control", "coverage")]
    about = f"Mean ± SE, and boxes, of {draws} trait draws on one web."
    figures = {
        "ranking": (ranking(tables["ranking"]), "The pest control lost when one predator alone is removed."),
        "fig1": (
            scenario_grid(tables["curves"], tables["slopes"], tables["letters"], rows, about),
            "Pest control and coverage under six orders of loss.",
        ),
        "figA1": (figA1(tables["diets"]), "The diet breadths in your web."),
        "figA5": (
            figA5(tables["diets"], tables["diet_fits"]),
            "Prey with no other predator, against diet breadth.",
        ),
    }
    shown = {
        "Predators, by the points of control lost without each": tables["ranking"],
        "Tests": tables["tests"],
    }
    output.write(TITLE, _answer(tables), tables, shown, figures, origin)


def _find_pests(web: Web, names: Sequence[str], path: Path) -> np.ndarray:
    if not names:
        note("Every prey species counts as a pest. --pests names some.")
        return np.arange(len(web.prey))
    index = {name.casefold(): i for i, name in enumerate(web.prey)} | {
        name: i for i, name in enumerate(web.prey)
    }
    found = set()
    for name in map(tidy, names):
        if name not in index and name.casefold() not in index:
            hint = (
                "It is a predator here."
                if name in web.predators
                else f"The nearest is {nearest(name, web.prey)!r}."
            )
            raise EnemylabError(f"{path}: no row has the pest {name!r} as prey. {hint}")
        found.add(index[name if name in index else name.casefold()])
    return np.array(sorted(found))


def _answer(tables: Tables) -> list[str]:
    intact = one(tables["curves"], proportion_lost=0)["control"]
    cost = (-tables["slopes"].groupby("scenario")["control_slope"].median() / 2).round(1).sort_values(
        ascending=False, kind="stable"
    ) + 0.0
    p = one(tables["tests"], test="control_slope_kruskal")["p"]
    top = [
        f"{row.predator} ({row.control_lost:.1f} points)"
        for row in tables["ranking"].head(3).itertuples()
        if row.control_lost >= 0.05
    ]
    return [
        f"The intact web holds the pests {intact:.0f}% below their carrying capacity.",
        f"The single losses that hurt most are {', '.join(top)}."
        if top
        else "No single loss lowers that: other predators make up for it.",
        "Losing half the predators costs, by who goes first: "
        + ", ".join(f"{name} {points:.1f}" for name, points in cost.items())
        + " points.",
        f"The order of loss {'matters' if p < 0.05 else 'makes no clear difference'} in this web "
        f"(Kruskal-Wallis, {p_text(p)}).",
    ]
