"""Temperature series, and seasons pieced together from their windows."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from enemylab.errors import EnemylabError
from enemylab.laubmeier2020.config import Model, StandIn
from enemylab.laubmeier2020.model import warmth
from enemylab.seeds import stream

WARMEST_HOUR = 14


def stand_in_series(settings: StandIn, seed: int) -> pd.DataFrame:
    """Synthetic hourly temperatures: a daily cycle, site offsets and autocorrelated weather.

    Values above the median are stretched until the series has the set mean and median.
    """
    hours = np.arange(24 * settings.days + 1)
    randoms = [stream(seed, "laubmeier2020", "weather", site) for site in range(settings.sites)]
    offsets = np.array([[random.standard_normal()] for random in randoms])
    weather = np.array([random.standard_normal(len(hours)) for random in randoms])
    memory = np.exp(-1 / (24 * settings.weather_days))
    for hour in hours[1:]:
        weather[:, hour] = memory * weather[:, hour - 1] + np.sqrt(1 - memory**2) * weather[:, hour]
    cycle = np.sqrt(2) * np.cos(2 * np.pi * (hours - WARMEST_HOUR) / 24)
    weights = np.sqrt(
        [settings.daily_share, settings.site_share, 1 - settings.daily_share - settings.site_share]
    )
    score = (weights[0] * cycle + weights[1] * offsets + weights[2] * weather).ravel()
    score -= np.median(score)
    below, above = settings.spread_below * np.minimum(score, 0), np.maximum(score, 0)
    stretch = (settings.mean - settings.median - below.mean()) / above.mean()
    return pd.DataFrame(
        {
            "site": np.repeat(range(settings.sites), len(hours)),
            "day": np.tile(hours / 24, settings.sites),
            "temperature": settings.median + below + stretch * above,
        }
    )


@dataclass(frozen=True)
class SeasonSample:
    """Seasons made of windows of a series. It is a `Climate`, and can be sliced."""

    day: np.ndarray  # the sites, one after another
    accumulated: np.ndarray  # warmth up to each of those times
    starts: np.ndarray  # season × window
    windows: int  # how many there were to choose from
    window_days: int
    days: int

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, seasons: slice) -> "SeasonSample":
        return replace(self, starts=self.starts[seasons])

    def __call__(self, per_day: int) -> np.ndarray:
        distinct, which = np.unique(self.starts, return_inverse=True)
        times = distinct[:, None] + np.arange(self.window_days * per_day + 1) / per_day
        gains = np.diff(np.interp(times, self.day, self.accumulated))[which].reshape(len(self), -1)
        return np.cumsum(np.pad(gains[:, : self.days * per_day], ((0, 0), (1, 0))), axis=1)

    def average(self, per_day: int) -> np.ndarray:
        """The `Climate` of the average season."""
        return self(per_day).mean(axis=0, keepdims=True)


def draw_seasons(
    series: pd.DataFrame, count: int, window_days: int, model: Model, seed: int, name: object
) -> SeasonSample:
    """Each season is a run of random windows. One window starts on each day of each site."""
    days, starts, offset = [], [], 0.0
    for _, site in series.groupby("site"):
        span = site["day"].iloc[-1]
        days.append(offset + site["day"].to_numpy())
        starts.append(offset + np.arange(int(span + 1e-9) - window_days + 1))
        offset += np.ceil(span) + 1
    day, windows = np.concatenate(days), np.concatenate(starts)
    if not len(windows):
        longest = series["day"].max()
        raise EnemylabError(
            f"{name}: the series spans {longest:.3g} days, and a season needs windows of {window_days}."
        )
    rate = warmth(series["temperature"].to_numpy(), model)
    accumulated = np.concatenate([[0], np.cumsum(np.diff(day) * (rate[1:] + rate[:-1]) / 2)])
    chosen = stream(seed, "laubmeier2020", "seasons").choice(windows, (count, -(-model.days // window_days)))
    return SeasonSample(day, accumulated, chosen, len(windows), window_days, model.days)
