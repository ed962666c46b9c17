"""The experiments: predator loss in random communities, guilds on one pest, and a single pair."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from enemylab.karp2013.communities import draw_pests, draw_traits, draw_web
from enemylab.karp2013.config import Design, Guilds, Losses, Model, Traits, Webs
from enemylab.karp2013.extinctions import loss_experiment
from enemylab.karp2013.model import Community, long_run, pair_equilibrium
from enemylab.seeds import stream
from enemylab.tables import Tables, labelled

GUILD_COLUMNS = ["pest", "predators", "kept", "subset", "reduction", "with_best"]


def communities(
    webs: Webs,
    traits: Traits,
    model: Model,
    losses: Losses,
    design: Design,
    guilds: Guilds,
    seed: int,
    part: slice,
) -> Tables:
    """Each community under Poisson diets at every trait SD, and under uniform diets at the focal SD."""
    runs, guild_runs, links = [], [], []
    for index in range(design.communities)[part]:
        random = partial(stream, seed, "karp2013", index)
        pests = draw_pests(webs, random("pests"))
        for diet, sds in (("poisson", design.trait_sds), ("uniform", [design.focal_sd])):
            web = draw_web(webs, diet, random("web", diet))
            pairs = pd.DataFrame(np.argwhere(web), columns=["predator", "prey"])
            links.append(labelled(pairs, diet=diet, community=index))
            for sd in sds:
                name = f"community {index} ({diet} diets, trait SD {sd:g})"
                community = draw_traits(web, traits, sd, random("traits"), name)
                table = loss_experiment(community, pests, model, losses, partial(random, "losses", diet))
                runs.append(labelled(table, diet=diet, trait_sd=sd, community=index))
                if diet == "poisson":
                    rows = _guilds(community, pests[0], model, guilds, random("guilds"))
                    guild_runs += [(sd, index, *row) for row in rows]
    return {
        "runs": pd.concat(runs, ignore_index=True),
        "guild_runs": pd.DataFrame(guild_runs, columns=["trait_sd", "community", *GUILD_COLUMNS]),
        "links": pd.concat(links, ignore_index=True),
        "pair": _pair(traits, model) if not part.start else _pair(traits, model)[:0],
    }


def _guilds(
    community: Community, pests: np.ndarray, model: Model, guilds: Guilds, random: np.random.Generator
) -> list[tuple]:
    """Fig. 3: keep only some of a well-attacked pest's predators, with the rest of the web in place."""
    rows, guild, present = [], [], []
    for pest in pests:
        attacks = community.attack[:, pest] > 0
        if attacks.sum() < guilds.least_predators:
            continue
        for kept in range(min(guilds.most_kept, int(attacks.sum())) + 1):
            for subset, members in enumerate(_subsets(np.flatnonzero(attacks), kept, guilds.subsets, random)):
                rows.append((pest, attacks.sum(), kept, subset))
                guild.append(members)
                present.append(~attacks)
                present[-1][list(members)] = True
    if not rows:
        return []
    reduction = 100 * (1 - long_run(community, np.array(present), model).prey / community.capacity)
    own = [run[pest] for (pest, *_), run in zip(rows, reduction, strict=True)]
    best: dict[int, tuple[float, int]] = {}
    for (pest, _, kept, _), value, members in zip(rows, own, guild, strict=True):
        if kept == 1:  # rounded, so that equal predators tie whatever the CPU does to the last bit
            best[pest] = max(best.get(pest, (-np.inf, -1)), (round(value, 6), members[0]))
    return [
        (*row, value, best[row[0]][1] in members)
        for row, value, members in zip(rows, own, guild, strict=True)
    ]


def _subsets(members: np.ndarray, size: int, most: int, random: np.random.Generator) -> Iterator[tuple]:
    """Every single predator, since the best is wanted; of larger subsets, a random `most`."""
    subsets = list(combinations(members, size))
    chosen = range(len(subsets)) if size == 1 else sorted(random.permutation(len(subsets))[:most])
    return (subsets[i] for i in chosen)


def _pair(traits: Traits, model: Model) -> pd.DataFrame:
    """One predator on one prey at the mean traits."""
    link = np.ones((1, 1), bool)
    community = draw_traits(link, traits, 0, stream(0), "the two-species system")
    row = (*pair_equilibrium(community, model.saturation), long_run(community, link, model).prey.item())
    return pd.DataFrame([row], columns=["prey", "predator", "leading_real_part", "mean_prey"])
