"""Dates and times of day, as days since the year 1."""

import re
from datetime import date

import numpy as np

from enemylab.readers.table import Table

ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
CLOCK = re.compile(
    r"(\d\d?)[:.h](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?"
    r"(?:z|utc|gmt)?(?:([-+])(\d\d?):?(\d\d)?)?",
    re.I,
)
CLOCK_START = re.compile(r"(?:^|[T ])\d\d?:\d\d| \d\d?\.\d\d(?:\.\d\d)?$")
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()


def candidate_times(table: Table, stamps: list[str], order: str | None) -> dict[str, np.ndarray]:
    """The times under each order of day, month and year that makes all of them dates."""
    cuts = [found.start() if (found := CLOCK_START.search(stamp)) else len(stamp) for stamp in stamps]
    days = [stamp[:cut] for stamp, cut in zip(stamps, cuts, strict=True)]
    clocks = table.parsed("time", _clock, [stamp[cut:] for stamp, cut in zip(stamps, cuts, strict=True)])
    read = {
        name: table.parsed("time", lambda day, name=name: _day(day, name), days)  # type: ignore[misc]
        for name in ([order] if order else ORDERS)
    }
    best = min(read.values(), key=lambda values: np.isnan(values).sum())
    table.require(~np.isnan(best), "time", f"is not a {f'{order} ' if order else ''}date like the others")
    return {name: values + clocks for name, values in read.items() if not np.isnan(values).any()}


def _clock(text: str) -> float:
    text = text.removeprefix("T")
    if not text:
        return 0.0
    found = CLOCK.fullmatch(text)
    if not found or int(found[1]) > (12 if found[4] else 24) or int(found[2]) > 59:
        raise ValueError("has no readable time of day")
    hour, minute, second, half, sign, zone_hours, zone_minutes = found.groups()
    hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
    zone = (int(zone_hours) + int(zone_minutes or 0) / 60) * int(f"{sign}1") if sign else 0
    return (hours - zone + int(minute) / 60 + float((second or "0").replace(",", ".")) / 3600) / 24


def _day(text: str, order: str) -> float:
    """NaN if the text is no date in that order. A leading full year, or a month's name, overrules it."""
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return SPREADSHEET_EPOCH + float(text.replace(",", "."))
    if re.fullmatch(r"[12]\d{9}", text):
        return date(1970, 1, 1).toordinal() + int(text) / 86400
    parts = re.findall(r"\d+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text))
    named = [MONTHS.index(word[:3]) + 1 for word in re.findall(r"[a-z]+", text.lower()) if word[:3] in MONTHS]
    if named and len(parts) == 2:
        parts, order = [parts[0], str(named[0]), parts[1]], "day-first"
    if len(parts) != 3:
        return np.nan
    year, month, day = (parts[index] for index in ORDERS["year-first" if len(parts[0]) == 4 else order])
    century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
    try:
        return date(century + int(year), int(month), int(day)).toordinal() if len(year) in (2, 4) else np.nan
    except (ValueError, OverflowError):
        return np.nan
