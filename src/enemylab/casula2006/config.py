"""The parameters. config/casula2006.yaml gives their values, and config/README.md their meaning."""

from typing import Annotated, Any

from pydantic import Field

from enemylab.parameters import Count, NonNegative, Number, Section, Share, Values, limit, require

Chance = Annotated[Number, Field(gt=0, lt=1)]
Several = Annotated[Count, Field(ge=2, le=1000)]


class Predator(Section):
    """A predator population, and the stretch of the niche axis, from 0 to 1, on which it hunts."""

    rate: Share
    density: NonNegative = 1
    start: Share
    stop: Share

    def model_post_init(self, _: Any) -> None:
        require(self.stop >= self.start, "stop", f"should be at least start ({self.start:g})")


class Patterns(Section):
    predators: Several
    rate: Chance
    mixed_overlap: Share


class Interactions(Section):
    victim: Predator
    attacker: Predator
    intraguild_rate: Share
    rate_lost: Share
    range_lost: Share
    flusher: Predator
    ambusher: Predator
    flushed: Share


class Richness(Section):
    predators: Several
    rates: Values[Chance]


class Arenas(Section):
    prey: Count
    simulated: Annotated[Count, Field(ge=10)]
    rates: Values[Chance]
    power: Chance
    significance: Chance

    def model_post_init(self, _: Any) -> None:
        limit(self.prey * self.simulated, 1e9, "simulated", "prey a treatment")


class Parameters(Section):
    patterns: Patterns
    interactions: Interactions
    richness: Richness
    arenas: Arenas
