"""Equation 5, the multiplicative risk model for prey that predators use unevenly:

    N(t+1) / N(t) = Σ_s N_s Π_i (1 − p_is)^NP_i

N_s is the share of the prey in subpopulation s, p_is a predator's `rate` there (0 outside its niche,
and so 0 for all in a refuge) and NP_i its `density`. Every mechanism is a change to these inputs.
"""

from dataclasses import dataclass, replace

import numpy as np

from enemylab.casula2006.config import Predator

Stretch = tuple[float, float, float]  # start, stop, and the share of the prey spread evenly between


def survival(shares: np.ndarray, rates: np.ndarray, densities: np.ndarray) -> np.ndarray:
    """Eq. 5. `rates` is predator × subpopulation, and leading axes, such as arenas, broadcast."""
    return np.vecdot(np.prod((1 - rates) ** densities[..., None], axis=-2), shares)


@dataclass(frozen=True)
class PreyUse:
    """Predators and prey along the niche axis."""

    predators: tuple[Predator, ...]
    prey: tuple[Stretch, ...] = ((0, 1, 1),)

    def subpopulations(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Cut the axis wherever anything changes: the cuts, and eq. 5's shares and rates between them."""
        ends = [end for each in self.predators for end in (each.start, each.stop)]
        cuts = np.unique([0, 1, *ends, *(end for stretch in self.prey for end in stretch[:2])])
        middles = (cuts[1:] + cuts[:-1]) / 2
        crowding = sum(
            share / (stop - start) * ((start < middles) & (middles < stop))
            for start, stop, share in self.prey
        )
        rates = [each.rate * ((each.start < middles) & (middles < each.stop)) for each in self.predators]
        return cuts, crowding * np.diff(cuts), np.reshape(rates, (-1, len(middles)))

    def consumption(self) -> float:
        _, shares, rates = self.subpopulations()
        return float(1 - survival(shares, rates, np.array([each.density for each in self.predators])))

    def changed(self, index: int, **changes: float) -> "PreyUse":
        predators = [
            each.model_copy(update=changes if i == index else {}) for i, each in enumerate(self.predators)
        ]
        return replace(self, predators=tuple(predators))


def side_by_side(count: int, rate: float, width: float, overlap: float) -> PreyUse:
    """Equal predators, each sharing `overlap` of its niche with the next: 0 is complementary, 1 redundant."""
    starts = np.arange(count) * width * (1 - overlap)
    return PreyUse(tuple(Predator(rate=rate, start=start, stop=min(start + width, 1)) for start in starts))


def share_niche(use: PreyUse) -> PreyUse:
    """The predators divide among them the stretch that they already use."""
    cuts = np.linspace(
        min(each.start for each in use.predators),
        max(each.stop for each in use.predators),
        len(use.predators) + 1,
    )
    for index in range(len(use.predators)):
        use = use.changed(index, start=cuts[index], stop=cuts[index + 1])
    return use


def extend_niche(use: PreyUse) -> PreyUse:
    """The predators keep their widths, and move apart into the refuge as far as it reaches."""
    edge = 0.0
    for index, each in enumerate(use.predators):
        stop = min(edge + each.stop - each.start, 1)
        use, edge = use.changed(index, start=stop - (each.stop - each.start), stop=stop), stop
    return use


def intraguild_predation(use: PreyUse, victim: int, attacker: int, rate: float) -> PreyUse:
    """Each attacker kills the share `rate` of the victims."""
    return use.changed(
        victim, density=use.predators[victim].density * (1 - rate) ** use.predators[attacker].density
    )


def interference(use: PreyUse, victim: int, rate_lost: float, range_lost: float) -> PreyUse:
    """The victim hunts less, and gives up the upper end of its niche."""
    was = use.predators[victim]
    return use.changed(
        victim, rate=was.rate * (1 - rate_lost), stop=was.stop - range_lost * (was.stop - was.start)
    )


def synergy(use: PreyUse, flusher: int, ambusher: int, flushed: float) -> PreyUse:
    """The share `flushed` of the prey in the flusher's niche flees into the ambusher's. No rate changes."""
    cuts, shares, rates = use.subpopulations()
    target = use.predators[ambusher]
    if target.stop == target.start:
        return use
    fleeing = shares * flushed * (rates[flusher] > 0)
    staying = zip(cuts[:-1], cuts[1:], shares - fleeing, strict=True)
    return replace(use, prey=(*staying, (target.start, target.stop, fleeing.sum())))
