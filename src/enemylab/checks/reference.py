"""Compare all results with the reference, or make them the reference."""

import csv
import io
import json
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from enemylab.checks.drift import Tolerance, read_rows, table_drift
from enemylab.checks.figures import figure_fault
from enemylab.config.overlays import read_yaml
from enemylab.config.settings import Settings, flatten, load
from enemylab.errors import EnemylabError
from enemylab.files import figure_files, write_text
from enemylab.project import ROOT

FORMAT_VERSION = 1
TOLERANCES = ROOT / "workflow" / "tolerances.yaml"
# The wording of a claim is not a result, and its rounded text could flip on a last bit.
CLAIM_COLUMNS = ["claim", "verdict", "holds", "obtained_value"]
SHOWN_A_TABLE = 8
Layout = dict[str, dict[str, Any]]


def verify(settings: Settings, layout: Layout) -> str:
    """A sentence on success. Drift is an error that lists it."""
    _require_same_config(settings)
    results, reference = settings.results, settings.reference
    expected = {path.relative_to(reference) for path in reference.glob("*/*/**/*.csv")}
    found = {
        path.relative_to(results) for folder in _folders(settings) for path in _tables_in(results / folder)
    }
    drift = [f"{results / name}: the table is missing" for name in sorted(expected - found)]
    drift += [f"{results / name}: the table is extra" for name in sorted(found - expected)]
    for name in sorted(expected & found):
        differences = table_drift(
            reference / name, results / name, partial(tolerance, name), name.name == "claims.csv"
        )
        drift += [f"{results / name}: {difference}" for difference in islice(differences, SHOWN_A_TABLE)]
        if more := sum(1 for _ in differences):
            drift.append(f"{results / name}: and {more} more")
    figures = [file for stem in _figures(settings, layout) for file in figure_files(results / stem)]
    drift += [f"{path}: the figure {fault}" for path in figures if (fault := figure_fault(path))]
    if drift:
        advice = "If a file was edited, delete it and run again. If the change is meant, run: ./run accept"
        raise EnemylabError("\n".join([f"the results have drifted from {reference}.", *drift, advice]))
    return f"Verified: {len(expected)} tables match the reference, and {len(figures)} figure files are whole."


def accept(settings: Settings, layout: Layout) -> str:
    if settings.general.reference_dir is None and settings.resolved() != load().resolved():
        raise EnemylabError(
            "the committed reference is for the default config. For this one, set reference_dir."
        )
    reference, record = settings.reference, settings.reference / "config.json"
    if not record.exists() and any(reference.glob("*/*/**/*.csv")):
        raise EnemylabError(f"{reference} holds tables but is no reference. Choose another reference_dir.")
    texts = {}
    for folder in _folders(settings):
        texts[folder / "claims.csv"] = _verdicts(settings.results / folder / "claims.csv")
        for table in (folder / "stats" / f"{name}.csv" for name in layout[folder.parts[0]]["tables"]):
            texts[table] = (settings.results / table).read_text(encoding="utf-8")
    write_text(
        json.dumps({"format_version": FORMAT_VERSION, "config": settings.resolved()}, indent=1) + "\n", record
    )
    for name, text in texts.items():
        write_text(text, reference / name)
    for outdated in [
        path for path in reference.glob("*/*/**/*.csv") if path.relative_to(reference) not in texts
    ]:
        outdated.unlink()
    return f"Accepted: {len(texts)} tables are now the reference in {reference}."


def tolerance(table: Path, column: str) -> Tolerance:
    """The first entry of tolerances.yaml that matches paper/table/column."""
    name = f"{table.parts[0]}/{table.stem}/{column}"
    return next(allowed for pattern, allowed in _tolerances() if fnmatchcase(name, pattern))


@cache
def _tolerances() -> list[tuple[str, Tolerance]]:
    entries = read_yaml(TOLERANCES).items()
    return [
        (pattern, Tolerance(**{key: float(value) for key, value in each.items()}))
        for pattern, each in entries
    ]


def _require_same_config(settings: Settings) -> None:
    record = settings.reference / "config.json"
    if not record.exists():
        raise EnemylabError(f"{settings.reference} holds no reference. To make one, run: ./run accept")
    try:
        stored = json.loads(record.read_text(encoding="utf-8"))
        version, then = stored["format_version"], flatten(stored["config"])
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise EnemylabError(f"{record}: the file is damaged ({error}).") from None
    if version != FORMAT_VERSION:
        raise EnemylabError(f"{record}: format version {version} needs a newer enemylab.")
    now = flatten(settings.resolved())
    readings = [{".".join(key.split(".")[:2]) for key in keys} for keys in (then, now)]
    changes = [f"{name}: in the reference, but not run" for name in sorted(readings[0] - readings[1])]
    changes += [f"{name}: run, but not in the reference" for name in sorted(readings[1] - readings[0])]
    changes += [
        f"{key}: reference {then[key]}, now {now[key]}"
        for key in then
        if key in now and then[key] != now[key]
    ]
    # A setting that was null and now holds keys of its own, or the reverse.
    changes += [
        f"{key}: differs"
        for one, other in ((then, now), (now, then))
        for key in one
        if any(each.startswith(f"{key}.") for each in other)
    ]
    if changes:
        more = [f"and {len(changes) - 12} more"] if len(changes) > 12 else []
        heading = (
            f"the reference in {settings.reference} was not made with this config, so nothing is verified."
        )
        raise EnemylabError("\n".join([heading, *changes[:12], *more]))


def _folders(settings: Settings) -> list[Path]:
    return [Path(paper, reading) for paper in settings.active for reading in settings.papers[paper].active]


def _tables_in(folder: Path) -> list[Path]:
    return [*folder.glob("claims.csv"), *folder.glob("stats/*.csv")]


def _figures(settings: Settings, layout: Layout) -> Iterator[Path]:
    yield Path("synthesis")
    for folder in _folders(settings):
        yield from (folder / "figures" / name for name in layout[folder.parts[0]]["figures"])


def _verdicts(path: Path) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, CLAIM_COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(read_rows(path)[1])
    return text.getvalue()
