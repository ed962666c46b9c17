"""A web falls apart into pieces that share no prey, and most losses leave most pieces as they were."""

from collections.abc import Iterator
from functools import reduce
from operator import and_

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

FEW_SPECIES = 16  # a group with fewer leaves the processor waiting, so any piece may join it


def split(links: np.ndarray, present: np.ndarray) -> tuple[np.ndarray, csr_array]:
    """The distinct pieces (piece × species, prey first), and which of them each run holds (run × piece).

    A prey without predators is a piece by itself.
    """
    runs, prey, species = len(present), links.shape[1], sum(links.shape)
    eater, eaten = np.nonzero(links)
    run, link = np.nonzero(present[:, eater])
    # One graph for all runs, each with nodes of its own.
    ends = (run * species + prey + eater[link], run * species + eaten[link])
    graph = csr_array((np.ones(len(run), bool), ends), shape=(runs * species,) * 2)
    count, labels = connected_components(graph, directed=False)
    every, holder = np.zeros((count, species), bool), np.empty(count, int)
    run, member = np.divmod(np.arange(len(labels)), species)
    every[labels, member], holder[labels] = True, run
    real = every[:, :prey].any(axis=1)  # a removed predator is alone too
    every, holder = every[real], holder[real]
    keys = np.packbits(every, axis=1)
    _, kept, which = np.unique(keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True)
    return every[kept], csr_array((np.ones(len(which)), (holder, which)), shape=(runs, len(kept)))


def batches(members: np.ndarray, lanes: int, shared: bool) -> Iterator[tuple[list[int], list[int]]]:
    """Groups of overlapping pieces, and the lane of each, since a group costs as much as all its species.

    If lanes are `shared`, pieces with no species in common go in one.
    """
    species = [int.from_bytes(row) for row in np.packbits(members, axis=1)]
    left = np.argsort(-members.sum(axis=1), kind="stable").tolist()
    while left:
        covered, filled = species[left[0]], [0] * lanes
        pieces, places, passed = [], [], []
        blocked = 0  # the species that are in every lane already
        for piece in left:
            own = species[piece]
            is_welcome = own & covered or covered.bit_count() < FEW_SPECIES
            for lane in range(lanes) if is_welcome and not own & blocked else ():
                if not (filled[lane] & own if shared else filled[lane]):
                    filled[lane] |= own
                    covered, blocked = covered | own, reduce(and_, filled)
                    pieces.append(piece)
                    places.append(lane)
                    break
            else:
                passed.append(piece)
        yield pieces, places
        left = passed
