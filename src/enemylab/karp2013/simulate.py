"""The experiments: predator loss in random communities, guilds on one pest, and a single pair."""

from functools import partial

import numpy as np
import pandas as pd

from enemylab.karp2013.communities import draw_pests, draw_traits, draw_web
from enemylab.karp2013.config import Design, Guilds, Losses, Model, Traits, Webs
from enemylab.karp2013.extinctions import Orders, loss_experiment
from enemylab.karp2013.guilds import GUILD_COLUMNS, draw_guilds, guild_rows
from enemylab.karp2013.model import long_run, pair_equilibrium
from enemylab.seeds import stream
from enemylab.tables import Tables, labelled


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
            orders = Orders(losses, partial(random, "losses", diet))
            subsets = draw_guilds(web, pests[0], guilds, random("guilds")) if diet == "poisson" else []
            present = np.array([np.ones(len(web), bool), *(each.present for each in subsets)])
            for sd in sds:
                name = f"community {index} ({diet} diets, trait SD {sd:g})"
                community = draw_traits(web, traits, sd, random("traits"), name)
                solved = long_run(community, present, model)  # the intact web, and then the guilds
                table = loss_experiment(community, pests, model, orders, solved.predators[0])
                runs.append(labelled(table, diet=diet, trait_sd=sd, community=index))
                reduction = 100 * (1 - solved.prey[1:] / community.capacity)
                guild_runs += [(sd, index, *row) for row in guild_rows(subsets, reduction)]
    return {
        "runs": pd.concat(runs, ignore_index=True),
        "guild_runs": pd.DataFrame(guild_runs, columns=["trait_sd", "community", *GUILD_COLUMNS]),
        "links": pd.concat(links, ignore_index=True),
        "pair": _pair(traits, model) if not part.start else _pair(traits, model)[:0],
    }


def _pair(traits: Traits, model: Model) -> pd.DataFrame:
    """One predator on one prey at the mean traits."""
    link = np.ones((1, 1), bool)
    community = draw_traits(link, traits, 0, stream(0), "the two-species system")
    row = (*pair_equilibrium(community, model.saturation), long_run(community, link, model).prey.item())
    return pd.DataFrame([row], columns=["prey", "predator", "leading_real_part", "mean_prey"])
