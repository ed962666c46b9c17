"""How to read a user's file. Each key is also a command-line option, with - for _."""

from typing import Literal

from pydantic import ConfigDict

from enemylab.parameters import InputFile, Positive, Section


class TableFile(Section):
    model_config = ConfigDict(coerce_numbers_to_str=True)  # a sheet may be named 2024

    file: InputFile
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None


class WebFile(TableFile):
    predator_column: str | None = None
    prey_column: str | None = None
    predators_in_rows: bool = False


class LoggerFile(TableFile):
    time_column: str | None = None
    temperature_column: str | None = None
    site_column: str | None = None
    unit: Literal["C", "F"] | None = None
    date_order: Literal["day-first", "month-first", "year-first"] | None = None
    max_gap: Positive | None = None
