"""A temperature logger's export, as a gapless series in °C for each site."""

import re

import numpy as np
import pandas as pd

from enemylab.notes import counted, note
from enemylab.readers.cells import read_cells
from enemylab.readers.options import LoggerFile
from enemylab.readers.table import Column, Table, folded, read_columns
from enemylab.readers.times import candidate_times

PLAUSIBLE = (-60, 70)  # °C; beyond it lie loggers' error codes
HOTTEST_UNLABELLED = 50  # above this, a series without a unit may as well be °F
BEFORE_UNIT = r"[°º˚*(\[_. ]|deg(?:rees)?|temp(?:erature)?|^|(?<=\d)"
UNIT = rf"(?:{BEFORE_UNIT})([CF])(?![a-z])|(C)elsius|(F)ahrenheit"


def read_logger(source: LoggerFile) -> pd.DataFrame:
    """Columns: site, day (since the site's first reading) and temperature."""
    temperature = ["(air)?temp(erature?)?[cf]?", "(?!dew).*temp.*", "value|[cf]|celsius|fahrenheit|t[cf]?"]
    time = ["datetime.*|timestamp.*", "date(gmt.*|utc.*)?|datum", "time(gmt.*|utc.*)?"]
    table = read_columns(
        read_cells(source),
        [
            Column("time", time, source.time_column),
            Column("temperature", temperature, source.temperature_column),
            Column("clock", ["time(gmt.*|utc.*|ofday)?"], required=False),
            Column("unit", ["units?"], required=False),
            Column("site", ["site"], source.site_column, required=False),
        ],
    )

    def degrees() -> np.ndarray:
        return table.parsed(
            "temperature", lambda cell: table.number(re.sub(r"(?<=\d) ?[°º]?[CF]?$", "", cell))
        )

    table.drop(np.isnan(degrees()), "without a temperature")
    celsius = _to_celsius(table, degrees(), source.unit)
    sites = table.names("site") if "site" in table.columns else np.zeros(len(celsius), int)
    series = pd.DataFrame({"site": pd.factorize(sites, sort=True)[0], "temperature": celsius})
    series = _in_time_order(table, series, source)
    if (repeats := series.duplicated(["site", "day"])).any():
        first = f"the first is row {table.row_number(series.index[repeats][0])}"
        advice = "If they come from several loggers, give --site-column."
        note(f"{table.path}: averaged {counted(repeats.sum(), 'row')} that repeat a time ({first}). {advice}")
    return series.groupby(["site", "day"], as_index=False)["temperature"].mean()


def _unit_in(text: str) -> str | None:
    found = re.search(UNIT, text.replace("℉", "°F").replace("℃", "°C"), re.I)
    return "".join(filter(None, found.groups())).upper() if found else None


def _to_celsius(table: Table, values: np.ndarray, unit: str | None) -> np.ndarray:
    unit = unit or _unit_in(table.header[table.columns["temperature"]])
    marked = "unit" if "unit" in table.columns else "temperature"
    units = np.full(len(values), unit) if unit else table.parsed(marked, _unit_in, dtype=object)
    if (unknown := pd.isna(units)).any():
        cause = "has no unit, and is very hot for °C. Give --unit F or --unit C"
        table.require(~unknown | (values <= HOTTEST_UNLABELLED), "temperature", cause)
        note(f"{table.path}: no unit is given, so read as °C. --unit F says otherwise.")
    if (fahrenheit := units == "F").any():
        note(f"{table.path}: converted °F to °C.")
    celsius = np.where(fahrenheit, (values - 32) / 1.8, values)
    plausible = (celsius >= PLAUSIBLE[0]) & (celsius <= PLAUSIBLE[1])
    table.require(
        plausible, "temperature", f"is outside {PLAUSIBLE[0]} to {PLAUSIBLE[1]} °C, like an error code"
    )
    return celsius


def _in_time_order(table: Table, series: pd.DataFrame, source: LoggerFile) -> pd.DataFrame:
    """Add the days. Of the possible date orders, the right one is that which leaves no gaps."""
    stamps = [cell.strip() for cell in table.raw("time")]
    if "clock" in table.columns and "time" not in folded(table.header[table.columns["time"]]):
        days = (stamp.removesuffix(" 00:00:00") for stamp in stamps)
        stamps = [f"{day} {clock.strip()}" for day, clock in zip(days, table.raw("clock"), strict=True)]
    readings: dict[str, pd.DataFrame] = {}
    for order, times in candidate_times(table, stamps, source.date_order).items():
        first = pd.Series(times).groupby(series["site"]).transform("min")
        seconds = np.round((times - first) * 86400)
        dated = series.assign(day=seconds / 86400).sort_values(["site", "day"], kind="stable")
        if not any(dated["day"].equals(other["day"]) for other in readings.values()):
            readings[order] = dated
    gapless = [order for order, dated in readings.items() if _gap(dated, source.max_gap) is None]
    # Days read as months or years are evenly spaced too, but no logger reports that rarely.
    gapless = [order for order in gapless if _usual_step(readings[order]) <= 24] or gapless[:1]
    if len(gapless) > 1:
        raise table.error(f"the dates could be {' or '.join(gapless)}. Choose with --date-order.", 0)
    order = gapless[0] if gapless else min(readings, key=lambda name: readings[name]["day"].max())
    if gap := _gap(readings[order], source.max_gap):
        before, after, hours = gap
        usual = f"readings are otherwise {_usual_step(readings[order]):.3g} h apart"
        raise table.error(
            f"there is a gap of {hours:.4g} h in the temperatures since row "
            f"{table.row_number(before)}; {usual}. "
            f"To bridge it with a straight line, give --max-gap {np.ceil(hours):.0f}.",
            after,
        )
    if len(readings) > 1:
        note(f"{table.path}: read the dates as {order}, the only order that leaves no gaps.")
    return readings[order]


def _hours_between(series: pd.DataFrame) -> np.ndarray:
    return np.maximum(np.diff(series["day"]), 0) * 24  # 0 where a new site starts


def _usual_step(series: pd.DataFrame) -> float:
    steps = _hours_between(series)
    return float(np.median(steps[steps > 0])) if steps.any() else 0.0


def _gap(series: pd.DataFrame, allowed: float | None) -> tuple[int, int, float] | None:
    """The positions on either side of the first gap, and its hours."""
    steps = _hours_between(series)
    wide = np.flatnonzero(steps > max(1.6 * _usual_step(series), allowed or 0) + 1e-6)
    return (series.index[wide[0]], series.index[wide[0] + 1], steps[wide[0]]) if len(wide) else None
