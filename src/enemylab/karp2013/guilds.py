"""Fig. 3: keep only some of a well-attacked pest's predators, with the rest of the web in place."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from enemylab.karp2013.config import Guilds

GUILD_COLUMNS = ["pest", "predators", "kept", "subset", "reduction", "with_best"]


class Guild(NamedTuple):
    pest: int
    predators: int  # that attack the pest in the intact web
    subset: int
    members: tuple[int, ...]
    present: np.ndarray


def draw_guilds(
    links: np.ndarray, pests: np.ndarray, guilds: Guilds, random: np.random.Generator
) -> list[Guild]:
    drawn = []
    for pest in pests:
        enemies = np.flatnonzero(links[:, pest])
        if len(enemies) < guilds.least_predators:
            continue
        for kept in range(min(guilds.most_kept, len(enemies)) + 1):
            for subset, members in enumerate(_subsets(enemies, kept, guilds.subsets, random)):
                present = ~links[:, pest]
                present[list(members)] = True
                drawn.append(Guild(pest, len(enemies), subset, members, present))
    return drawn


def guild_rows(guilds: list[Guild], reduction: np.ndarray) -> list[tuple]:
    """The GUILD_COLUMNS, from each guild's reduction of every prey."""
    own = [run[guild.pest] for guild, run in zip(guilds, reduction, strict=True)]
    best: dict[int, tuple[float, int]] = {}
    for guild, value in zip(guilds, own, strict=True):
        if len(guild.members) == 1:  # rounded, so that equal predators tie whatever the last bit
            best[guild.pest] = max(best.get(guild.pest, (-np.inf, -1)), (round(value, 6), guild.members[0]))
    return [
        (pest, predators, len(members), subset, value, best[pest][1] in members)
        for (pest, predators, subset, members, _), value in zip(guilds, own, strict=True)
    ]


def _subsets(members: np.ndarray, size: int, most: int, random: np.random.Generator) -> Iterator[tuple]:
    """Every single predator, since the best is wanted; of larger subsets, a random `most`."""
    subsets = list(combinations(members, size))
    chosen = range(len(subsets)) if size == 1 else sorted(random.permutation(len(subsets))[:most])
    return (subsets[i] for i in chosen)
