"""The experiment under fluctuating temperature (Figs 5 and 6)."""

import numpy as np
import pandas as pd

from enemylab.laubmeier2020.config import Community, Foraging, Model, Overlaps, Seasons, Temperatures
from enemylab.laubmeier2020.model import System
from enemylab.laubmeier2020.optimise import field_shares
from enemylab.laubmeier2020.simulate import alone, mean_shares
from enemylab.laubmeier2020.weather import SeasonSample, draw_seasons, stand_in_series
from enemylab.readers.loggers import read_logger
from enemylab.tables import Tables, labelled

SEASONS_AT_ONCE = 512  # bounds the memory
SEASONS_FOR_STEP = 32


def seasonal(
    optima: pd.DataFrame,
    community: Community,
    overlaps: Overlaps,
    model: Model,
    temperatures: Temperatures,
    seasons: Seasons,
    seed: int,
) -> Tables:
    """Every single species and three mixtures, all through the same random seasons."""
    logger = temperatures.logger
    series = read_logger(logger) if logger else stand_in_series(temperatures.stand_in, seed)
    sample = draw_seasons(series, seasons.count, seasons.window_days, model, seed, logger and logger.file)
    listed: dict[Foraging, tuple[str, ...]] = {
        "shared": seasons.relative_shared,
        "by_species": seasons.relative_by_species,
    }
    compositions, runs = [], []
    for foraging, names in listed.items():
        relative = field_shares(community) * np.isin(community.names, names)
        mixtures = {
            "field": field_shares(community),
            "relative": relative / relative.sum(),
            "weighted": _weighted(optima[optima["foraging"] == foraging], series, community),
        }
        about = {"areas": community.areas(foraging), "foraging": foraging}
        table = pd.DataFrame(mixtures, index=pd.Index(community.names, name="species")).reset_index()
        compositions.append(
            labelled(table.melt("species", var_name="community", value_name="share"), **about)
        )
        system = System.of(community, overlaps, foraging, model)
        runs.append(
            labelled(
                runs_through(sample, alone(community, community.names) | mixtures, system, seasons.tolerance),
                **about,
            )
        )
    return {
        "temperature_series": series.assign(stand_in=logger is None),
        "season_communities": pd.concat(compositions, ignore_index=True),
        "season_runs": pd.concat(runs, ignore_index=True),
    }


def runs_through(
    sample: SeasonSample, mixtures: dict[str, np.ndarray], system: System, tolerance: float
) -> pd.DataFrame:
    tables = []
    for name, shares in mixtures.items():
        per_day = system.steps_a_day(shares, sample[:SEASONS_FOR_STEP], tolerance)
        chunks = (sample[first : first + SEASONS_AT_ONCE] for first in range(0, len(sample), SEASONS_AT_ONCE))
        mean_prey = np.concatenate([system.mean_prey(shares, chunk, per_day) for chunk in chunks])
        tables.append(pd.DataFrame({"community": name, "season": range(len(sample)), "mean_prey": mean_prey}))
    return pd.concat(tables, ignore_index=True)


def _weighted(optima: pd.DataFrame, series: pd.DataFrame, community: Community) -> np.ndarray:
    """The optima, each weighted by how often the series is nearest to its temperature."""
    grid = optima["temperature"].unique()
    nearest = np.searchsorted((grid[1:] + grid[:-1]) / 2, series["temperature"])
    return mean_shares(optima, community, np.bincount(nearest, minlength=len(grid)))
