"""Command-line options that several commands share. Nothing here loads NumPy, so that help is instant."""

import csv
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from enemylab.config.overlays import read_yaml
from enemylab.config.settings import load
from enemylab.errors import EnemylabError, nearest
from enemylab.readers.options import TableFile

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
Source = TypeVar("Source", bound=TableFile)


class Finite(click.FloatRange):
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        number = super().convert(value, param, ctx)
        return number if math.isfinite(number) else self.fail(f"{value} is not a finite number.", param, ctx)


POSITIVE, NON_NEGATIVE, SHARE = Finite(0, min_open=True), Finite(0), Finite(0, 1)


def names(_: click.Context, __: click.Parameter, value: str | None) -> list[str]:
    """A comma-separated list, in which a name with a comma is quoted."""
    listed = next(csv.reader([value or ""], skipinitialspace=True))
    return list(dict.fromkeys(name.strip() for name in listed if name.strip()))


def together(*options: Callable) -> Callable:
    def decorate(command: Callable) -> Callable:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def column(role: str, meaning: str) -> Callable:
    return click.option(f"--{role}-column", metavar="NAME", help=f"The column of {meaning}.")


def file_format(prefix: str = "", whose: str = "The") -> Callable:
    return together(
        click.option(
            f"--{prefix}sheet", metavar="NAME", help=f"{whose} workbook's sheet. Default: the first."
        ),
        click.option(
            f"--{prefix}encoding",
            metavar="NAME",
            help=f"{whose} text encoding, such as cp1250. Default: detected.",
        ),
        click.option(
            f"--{prefix}decimal",
            type=click.Choice(["point", "comma"]),
            help=f"{whose} decimal mark. Default: detected.",
        ),
    )


out = click.option(
    "--out", required=True, type=click.Path(path_type=Path), metavar="DIR", help="The folder for the results."
)
overwrite = click.option("--overwrite", is_flag=True, help="Replace earlier results in DIR.")
configfile = click.option(
    "--configfile", "configfiles", type=FILE, multiple=True, help="A YAML overlay on the config."
)
reading = together(
    click.option(
        "--reading", metavar="NAME", help="The paper's reading. Default: its headline, reconstructed."
    ),
    click.option("--seed", type=click.IntRange(0), help="Default: the config's, 1."),
    configfile,
)


def source(kind: type[Source], file: Path, given: dict[str, Any], prefix: str = "") -> Source:
    """The file with those of the options that say how to read it."""
    values = {
        key: given.get(prefix + key if key in TableFile.model_fields else key) for key in kind.model_fields
    }
    return kind.model_validate(values | {"file": file})


def chosen_reading(paper: str, given: dict[str, Any]) -> tuple[Any, str, int]:
    """The reading's parameters, its name for figures, and the seed."""
    settings = load({str(path): read_yaml(path) for path in given["configfiles"]})
    notes, readings = settings.papers[paper].notes, settings.papers[paper].readings
    name = given["reading"] or notes.headline
    if name not in readings:
        raise EnemylabError(
            f"--reading: there is no reading {name!r}. The nearest is {nearest(name, readings)!r}."
        )
    seed = settings.general.seed if given["seed"] is None else given["seed"]
    return readings[name].parameters, f"Model of {notes.label}, {name} reading", seed


def only_given(tree: dict[str, Any]) -> dict[str, Any]:
    return {
        key: only_given(value) if isinstance(value, dict) else value
        for key, value in tree.items()
        if value is not None
    }
