"""Consumers introduced one by one, in many orders, without running any invasion twice."""

import numpy as np

from enemylab.ives2005.model import State, System

Assembled = tuple[list[State], np.ndarray]


def assemble(system: System, orders: np.ndarray) -> Assembled:
    """Introduce the consumers of each order in turn: the states reached, and which one after each step.

    Many orders pass through the same equilibrium, so each invasion of it is run only once. Where the niche
    axis reads the same from both ends, that run also gives the mirror image of the invasion.
    """
    is_symmetric = all(np.array_equal(each, np.flip(each)) for each in (system.capture, system.efficiency))
    assembled = _assemble(system, orders, mirrored=is_symmetric) or _assemble(system, orders, mirrored=False)
    assert assembled
    return assembled


def _assemble(system: System, orders: np.ndarray, mirrored: bool) -> Assembled | None:
    """None if `mirrored` meets a run that does not settle, since chaos would magnify its last bits."""
    states, last = [system.empty()], orders.shape[1] - 1
    known: dict[bytes, int] = {}
    mirror = {0: 0}
    successor: dict[tuple[int, int], int] = {}

    def place(state: State) -> int:
        index = known.setdefault(_identity(state), len(states)) if state.ending == "settled" else len(states)
        if index == len(states):
            states.append(state)
        return index

    reached = []
    for order in orders.tolist():
        at = 0
        for invader in order:
            if (at, invader) not in successor:
                state = system.introduce(states[at], invader)
                successor[at, invader] = new = place(state)
                if mirrored:
                    if state.ending != "settled":
                        return None
                    if new not in mirror:
                        x, y = state.x[::-1], state.y[::-1]
                        mirror[new] = place(State(x, y, x, y, state.ending))
                        mirror.setdefault(mirror[new], new)
                    successor.setdefault((mirror[at], last - invader), mirror[new])
            at = successor[at, invader]
            reached.append(at)
    return states, np.reshape(reached, orders.shape)


def _identity(state: State) -> bytes:
    """The survivors are not enough: the same ones can have several equilibria."""
    densities = np.concatenate([state.x, state.y])
    return np.rint(densities * 1e5).astype(int).tobytes() + (densities > 0).tobytes()
