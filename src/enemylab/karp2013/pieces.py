"""A web falls apart into pieces that share no prey, and most losses leave most pieces as they were."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components


def split(links: np.ndarray, present: np.ndarray) -> tuple[np.ndarray, csr_array]:
    """The distinct pieces (piece × predator), and which of them each run holds (run × piece)."""
    runs, (predators, prey) = len(present), links.shape
    eater, eaten = np.nonzero(links)
    run, link = np.nonzero(present[:, eater])
    # One graph for all runs, each with nodes of its own.
    nodes = predators + prey
    ends = (run * nodes + eater[link], run * nodes + predators + eaten[link])
    graph = csr_array((np.ones(len(run), bool), ends), shape=(runs * nodes,) * 2)
    labels = connected_components(graph, directed=False)[1].reshape(runs, nodes)[:, :predators]
    run, predator = np.nonzero(present)
    _, first, piece = np.unique(labels[run, predator], return_index=True, return_inverse=True)
    every = np.zeros((len(first), predators), bool)
    every[piece, predator] = True
    keys = np.packbits(every, axis=1)
    _, kept, which = np.unique(keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True)
    return every[kept], csr_array((np.ones(len(first)), (run[first], which)), shape=(runs, len(kept)))


def batches(members: np.ndarray, size: int) -> list[np.ndarray]:
    """Groups of pieces with few species between them, since a group costs as much as all its species."""
    left, groups = np.argsort(-members.sum(axis=1), kind="stable"), []
    counts = members.astype(np.float32)
    while len(left):
        further = counts[left] @ (1 - counts[left[0]])
        nearest = np.argsort(further, kind="stable")[:size]
        groups.append(left[nearest])
        left = np.delete(left, nearest)
    return groups
