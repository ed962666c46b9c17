"""The mechanisms that an experiment is tested for, each as inputs to eq. 5.

no_predation    the predators change nothing
redundant       all hunt the same prey, independently; some prey may be in a refuge
complementary   each hunts a part of the prey of its own; the parts are equal, or free with a refuge
antagonistic    redundant, but each further species lowers every predator's rate
synergistic     complementary, and each further species puts all prey at an extra risk
"""

from dataclasses import dataclass

import numpy as np

from enemylab.casula2006.model import survival

EXTENDS = {"antagonistic": "redundant", "synergistic": "complementary"}
Bounds = list[tuple[float, float]]


@dataclass(frozen=True)
class Mechanism:
    """Its parameters: each species' log hazard, then those of the prey's shares, then the interaction."""

    name: str
    separate: bool = False
    refuge: bool = False
    least_interaction: float = 0.0

    def bounds(self, species: int) -> Bounds:
        if self.name == "no_predation":
            return []
        shares: Bounds = [(-8, 8)] * species if self.separate else [(0, 0.99)]
        interaction = [(self.least_interaction, 10.0)] * (self.name in EXTENDS)
        return [(-12.0, 4.0)] * species + shares * self.refuge + interaction

    def survival(self, parameters: np.ndarray, densities: np.ndarray) -> np.ndarray:
        """The share that escapes the predators, for each row of `densities`."""
        if self.name == "no_predation":
            return np.ones(len(densities))
        species = densities.shape[1]
        if self.separate:
            weights = (
                np.append(np.exp(parameters[species : 2 * species]), 1)
                if self.refuge
                else np.append(np.ones(species), 0)
            )
            shares, uses = weights / weights.sum(), np.eye(species, species + 1)
        else:
            refuge = parameters[species] if self.refuge else 0
            shares, uses = np.array([1 - refuge, refuge]), np.array([1, 0])
        rates = -np.expm1(-np.exp(parameters[:species]))[:, None] * uses
        others = np.maximum((densities > 0).sum(axis=1), 1) - 1
        if self.name == "antagonistic":
            densities = densities * np.exp(-parameters[-1] * others)[:, None]
        escaped = survival(shares, rates, densities)
        return escaped * np.exp(-parameters[-1] * others) if self.name == "synergistic" else escaped


def mechanisms(exceed_the_prey: bool) -> list[Mechanism]:
    """Where single predators' kills add up to more than all prey, synergy is measured from redundancy."""
    bases = [("redundant", False), ("complementary", True), ("antagonistic", False), ("synergistic", True)]
    bases += [("synergistic", False)] * exceed_the_prey
    return [
        Mechanism("no_predation"),
        *(Mechanism(*base, refuge) for base in bases for refuge in (False, True)),
    ]
