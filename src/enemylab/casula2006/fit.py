"""Fit the mechanisms to an experiment by maximum likelihood, and compare them by AICc."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import optimize, special, stats
from statsmodels.tools.eval_measures import aicc

from enemylab.casula2006.counts import LOG_CONCENTRATION, Counts
from enemylab.casula2006.mechanisms import EXTENDS, Bounds, Mechanism, mechanisms
from enemylab.errors import EnemylabError
from enemylab.readers.experiments import Experiment
from enemylab.seeds import stream

RIVAL_WITHIN = 4.0  # AICc
LARGE_INTERACTION = float(np.log(2))  # a further species halves the rates, or the survivors
STARTS = 3


@dataclass(frozen=True)
class Design:
    """The distinct treatments, and the counts under them."""

    species: list[str]
    treatments: np.ndarray  # treatment × species, by rising richness
    counts: Counts

    @classmethod
    def of(cls, experiment: Experiment, reproducing: bool = False) -> "Design":
        known = experiment.initial
        initial = np.ones(len(experiment.survived)) if known is None else known
        richness = (experiment.predators > 0).sum(axis=1)
        distinct, which = np.unique(
            np.column_stack([richness, -experiment.predators]), axis=0, return_inverse=True
        )
        rows, arenas = np.unique(
            np.column_stack([which, initial, experiment.survived]), axis=0, return_counts=True
        )
        bounded = known is not None and not reproducing and bool((experiment.survived <= initial).all())
        if richness.max() < 2:
            raise EnemylabError(
                "no arena holds two predator species, so there is no joint effect to explain."
            )
        if not bounded and richness.min() > 0:
            cause = "the initial count is unknown" if known is None else "the prey reproduce"
            raise EnemylabError(
                f"{cause}, so arenas without predators are needed as controls, and there are none."
            )
        if not experiment.survived.any():
            raise EnemylabError("no prey survived in any arena, so the treatments cannot be compared.")
        return cls(
            experiment.species,
            0.0 - distinct[:, 1:],
            Counts(rows[:, 0].astype(int), rows[:, 1], rows[:, 2], arenas, bounded),
        )

    @property
    def has_controls(self) -> bool:
        return not self.treatments[0].any()

    @property
    def arenas(self) -> int:
        return int(self.counts.arenas.sum())

    def means(self, mechanism: Mechanism, parameters: np.ndarray) -> np.ndarray:
        """The controls' survival, which is the first parameter, times the share that escapes."""
        link = special.expit if self.counts.bounded else np.exp
        # In units of each species' greatest density, so that one range of hazards suits mites and spiders.
        escaped = mechanism.survival(parameters[1:], self.treatments / self.treatments.max(axis=0))
        return escaped * (link(parameters[0]) if self.has_controls else 1)


@dataclass(frozen=True)
class Fit:
    mechanism: Mechanism
    means: np.ndarray
    log_concentration: float
    log_likelihood: float
    directions: np.ndarray  # treatment × parameter: how the means can move

    @property
    def parameters(self) -> int:
        """Only those that this design can tell apart, and the overdispersion."""
        return self.directions.shape[1] + 1


@dataclass(frozen=True)
class Comparison:
    models: pd.DataFrame  # best first
    survival: pd.DataFrame
    rivals: list[str]
    lack_of_fit_p: float


def compare(design: Design, progress: Callable[[list[Mechanism]], Iterable[Mechanism]] = iter) -> Comparison:
    def score(fit: Fit) -> float:
        return (
            aicc(fit.log_likelihood, design.arenas, fit.parameters)
            if design.arenas > fit.parameters + 1
            else np.inf
        )

    ranked = sorted(
        (_fit(design, each) for each in progress(mechanisms(_exceed_the_prey(design)))),
        key=lambda fit: round(score(fit), 3),
    )
    fits: dict[str, Fit] = {}
    for fit in ranked:
        fits.setdefault(fit.mechanism.name, fit)
    if np.isinf([score(fit) for fit in fits.values()]).any():
        needed = max(fit.parameters for fit in fits.values()) + 2
        raise EnemylabError(
            f"{design.arenas} arenas are too few to compare the models: at least {needed} are needed."
        )
    best = ranked[0]
    models = pd.DataFrame({"model": list(fits), "aicc": [score(fit) for fit in fits.values()]})
    support = np.exp((models["aicc"].min() - models["aicc"]) / 2)
    models = models.assign(
        weight=support / support.sum(),
        delta_aicc=models["aicc"] - models["aicc"].min(),
        parameters=[fit.parameters for fit in fits.values()],
        refuge=[fit.mechanism.refuge for fit in fits.values()],
    )
    rivals = list(models.loc[models["delta_aicc"] < RIVAL_WITHIN, "model"][1:])

    def is_idle(name: str) -> bool:
        """It only adds an interaction to the best model, which the data neither need nor leave room for."""
        if EXTENDS.get(name) != best.mechanism.name or score(fits[name]) <= score(best) + 1:
            return False
        forms = (fit.mechanism for fit in ranked if fit.mechanism.name == name)
        large = (_fit(design, replace(form, least_interaction=LARGE_INTERACTION)) for form in forms)
        return min(map(score, large)) >= score(best) + RIVAL_WITHIN

    if all(map(is_idle, rivals)):
        rivals = []
    free = _fit_freely(design, best)
    return Comparison(
        models, _survival(design, free, fits.values()), rivals, _lack_of_fit(design, best, free)
    )


def _fit(design: Design, mechanism: Mechanism) -> Fit:
    counts, own = design.counts, mechanism.bounds(len(design.species))
    level = (special.logit if counts.bounded else np.log)(
        np.clip(counts.observed.max(), 0.001, 0.99 if counts.bounded else np.inf)
    )
    bounds: Bounds = [(level - 12, level + 12), *own, LOG_CONCENTRATION]

    def deviance(point: np.ndarray) -> float:
        return -counts.log_likelihood(design.means(mechanism, point[:-1]), point[-1]) / design.arenas

    random = stream(0, "casula2006", "starts")
    ranges = [(low + 0.05, low + 0.4) if low >= 0 else (-1.5, 0.5) for low, _ in own]
    starts = [np.array([level, *(random.uniform(*each) for each in ranges), 3]) for _ in range(STARTS)]
    ends = (
        optimize.minimize(
            deviance,
            start,
            method="SLSQP",
            bounds=bounds,
            options={"eps": 1e-6, "ftol": 1e-9, "maxiter": 400},
        )
        for start in starts
    )
    end = min(ends, key=lambda each: each.fun).x
    # At an optimum on a bound a parameter looks idle, so they are counted at an ordinary point.
    count = np.linalg.matrix_rank(_slopes(design, mechanism, starts[0][:-1]), rtol=1e-6)
    directions = np.linalg.svd(_slopes(design, mechanism, end[:-1]), full_matrices=False)[0][:, :count]
    return Fit(
        mechanism, design.means(mechanism, end[:-1]), end[-1], -deviance(end) * design.arenas, directions
    )


def _slopes(design: Design, mechanism: Mechanism, point: np.ndarray) -> np.ndarray:
    """The direction in which each parameter moves the means."""
    steps = 1e-4 * np.eye(len(point))
    slopes = np.array(
        [design.means(mechanism, point + step) - design.means(mechanism, point - step) for step in steps]
    ).T
    return slopes / np.maximum(np.linalg.norm(slopes, axis=0), 1e-300)


def _fit_freely(design: Design, best: Fit) -> Fit:
    """A mean for each treatment. With few replicates its overdispersion is the best model's."""
    counts, spread = design.counts, best.log_concentration
    if design.arenas >= 1.5 * len(design.treatments):
        spread = optimize.minimize_scalar(
            lambda x: -counts.log_likelihood(counts.observed, x), bounds=LOG_CONCENTRATION
        ).x
        directions = np.empty((0, len(design.treatments)))
    else:
        directions = best.directions[:0]
    return Fit(
        Mechanism("observed"),
        counts.observed,
        spread,
        counts.log_likelihood(counts.observed, spread),
        directions,
    )


def _lack_of_fit(design: Design, best: Fit, free: Fit) -> float:
    """The likelihood ratio against a mean for each treatment, on the F scale, which suits small samples."""
    between, within = free.parameters - best.parameters, design.arenas - len(design.treatments)
    if between < 1:
        return np.nan
    ratio = np.expm1(2 * max(free.log_likelihood - best.log_likelihood, 0) / design.arenas)
    return float(stats.f.sf(ratio * within / between, between, within))


def _survival(design: Design, free: Fit, fits: Iterable[Fit]) -> pd.DataFrame:
    """Observed beside expected, for each model and treatment, with 95% intervals for the means."""
    counts = design.counts

    def limits(fit: Fit, variance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # Maximum likelihood understates the spread in small samples, and a normal quantile its effect.
        left = design.arenas - fit.parameters + 1
        return counts.interval(
            fit.means,
            variance * design.arenas / left * (stats.t.ppf(0.975, left) / stats.norm.ppf(0.975)) ** 2,
        )

    names = [
        " + ".join(f"{n:g} {name}" for n, name in zip(row, design.species, strict=True) if n)
        for row in design.treatments
    ]
    low, high = limits(free, 1 / counts.precision(free.means, free.log_concentration))
    observed = pd.DataFrame(
        {"treatment": [name or "control" for name in names], "richness": (design.treatments > 0).sum(axis=1)}
    )
    observed = observed.assign(
        arenas=counts.total(1.0).astype(int), observed=free.means, observed_low=low, observed_high=high
    )
    tables = []
    for fit in fits:
        # The delta method: each treatment's own variance, projected onto what the model lets vary.
        root = np.sqrt(counts.precision(fit.means, fit.log_concentration))
        leverage = (np.linalg.qr(root[:, None] * fit.directions)[0] ** 2).sum(axis=1)
        low, high = limits(fit, leverage / root**2)
        tables.append(
            observed.assign(
                model=fit.mechanism.name, expected=fit.means, expected_low=low, expected_high=high
            )
        )
    return pd.concat(tables, ignore_index=True)


def _exceed_the_prey(design: Design) -> bool:
    """Would the members of some mixture, each as it does alone, kill more than all the prey?"""
    alone = (design.treatments > 0).sum(axis=1) == 1
    escaped = design.counts.inside(design.counts.observed)
    escaped /= escaped[0] if design.has_controls else 1
    densities = design.treatments[alone]
    hazards = -np.log(escaped[alone]) @ (densities > 0) / np.maximum(densities.sum(axis=0), 1e-300)
    return bool((-np.expm1(-design.treatments * np.maximum(hazards, 0)).sum(axis=1) > 1).any())
