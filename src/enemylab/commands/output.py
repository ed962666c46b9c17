"""A command's folder of results, and what it shows on the way."""

import logging
import warnings
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

import click
import pandas as pd
from matplotlib.figure import Figure
from rich.console import Console
from rich.progress import track

from enemylab import plots
from enemylab.errors import EnemylabError
from enemylab.files import figure_files, write_text
from enemylab.notes import LOG, note
from enemylab.report.html import picture, render
from enemylab.tables import Tables, write_csv

DPI = 200
ROWS_SHOWN = 40
Item = TypeVar("Item")


def progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterable[Item]:
    """A bar on a terminal, and a line for each quarter in a log."""
    console = Console(stderr=True)
    if console.is_terminal:
        yield from track(items, label, total, console=console, transient=True)
        return
    count = total or len(items := list(items))
    for done, item in enumerate(items, 1):
        yield item
        if 4 * done // count > 4 * (done - 1) // count:
            click.echo(f"{label}: {done} of {count}", err=True)


class Output(logging.Handler):
    """Knows its files from the start, so that it can refuse before any work. It also keeps the notes."""

    def __init__(
        self,
        folder: Path,
        tables: Sequence[str],
        figures: Sequence[str],
        inputs: Iterable[Path | None],
        overwrite: bool,
    ) -> None:
        super().__init__()
        self.folder, self.tables, self.notes = folder, tables, list[str]()
        names = [
            "summary.html",
            *(f"{name}.csv" for name in tables),
            *(file.name for name in figures for file in figure_files(name)),
        ]
        blocker = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not blocker.is_dir():
            raise EnemylabError(f"{blocker} is a file, and --out needs a folder.")
        taken = [folder / name for name in names if (folder / name).exists()]
        for source in filter(None, inputs):
            if any(source.samefile(path) for path in taken):
                raise EnemylabError(
                    f"{source} is an input, and a result would take its place. Choose another --out."
                )
        if taken and not overwrite:
            raise EnemylabError(f"{taken[0]} already exists. Choose another --out, or give --overwrite.")
        LOG.handlers = [self]

    def emit(self, record: logging.LogRecord) -> None:
        self.notes.append(record.getMessage())
        click.echo(f"Note: {record.getMessage()}", err=True)

    def write(
        self,
        title: str,
        answer: Sequence[str],
        tables: Tables,
        shown: Mapping[str, pd.DataFrame],
        figures: Mapping[str, tuple[Figure, str]],
        origin: str,
    ) -> None:
        """`figures` maps each file's stem to its figure and caption."""
        for name in self.tables:
            write_csv(tables[name], self.folder / f"{name}.csv")
        with warnings.catch_warnings(record=True, action="always") as raised:
            for name, (figure, _) in figures.items():
                plots.save(figure, origin, figure_files(self.folder / name), DPI)
        if any("missing from font" in str(each.message) for each in raised):
            note("Some letters are missing from the figures' font. The SVG files and the tables have them.")
        page = render(
            "summary.html",
            title=title,
            answer=answer,
            tables={
                name + f" (first {ROWS_SHOWN} rows)" * (len(table) > ROWS_SHOWN): table.head(ROWS_SHOWN)
                for name, table in shown.items()
            },
            pictures={
                caption: picture(self.folder / f"{name}.png") for name, (_, caption) in figures.items()
            },
            notes=self.notes,
            provenance={
                "Made with": f"enemylab {version('enemylab')}",
                "Model": origin,
                "Options": _options(),
            },
        )
        write_text(page, self.folder / "summary.html")
        click.echo("\n".join(["", *answer, f"Tables, figures and summary.html are in {self.folder}"]))


def _options() -> str:
    given = click.get_current_context().params
    return ", ".join(
        f"{name} = {value}" for name, value in given.items() if value not in (None, ()) and value is not False
    )
