"""Compare all results with the reference, or make them the reference."""

import csv
import io
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache, partial
from pathlib import Path
from typing import Any

from enemylab.checks.corrections import corrections
from enemylab.checks.drift import Difference, Tolerance, read_rows, table_drift
from enemylab.checks.figures import figure_fault
from enemylab.config.overlays import read_yaml
from enemylab.config.settings import Settings, flatten, load
from enemylab.errors import EnemylabError
from enemylab.files import figure_files, write_text
from enemylab.notes import counted
from enemylab.project import ROOT

FORMAT_VERSION = 1
TOLERANCES = ROOT / "workflow" / "tolerances.yaml"
# The wording of a claim is not a result, and its rounded text could flip on a last bit.
CLAIM_COLUMNS = ["claim", "verdict", "holds", "obtained_value"]
SHOWN_A_TABLE = 8
Layout = dict[str, dict[str, Any]]


@dataclass
class Check:
    """What a comparison found. The differences are by table, and the corrected ones by correction too."""

    tables: int = 0
    figures: int = 0
    drift: dict[Path, list[Difference]] = field(default_factory=lambda: defaultdict(list))
    corrected: dict[str, dict[Path, list[Difference]]] = field(default_factory=dict)
    uncovered: dict[Path, list[str]] = field(default_factory=lambda: defaultdict(list))

    def notes(self) -> list[str]:
        """What is no drift, but was not verified either."""
        lines = []
        for name, tables in self.corrected.items():
            lines.append(f"Corrected since this reference: {corrections()[name].what} It changes:")
            for table, differences in tables.items():
                rows = list(dict.fromkeys(each.row.removeprefix("claim=") for each in differences))
                is_short = table.stem == "claims" and len(rows) <= SHOWN_A_TABLE
                lines.append(f"  {table}: {', '.join(rows) if is_short else counted(len(rows), 'row')}")
        if self.uncovered:
            lines.append("Not covered by this reference, and so no drift:")
            lines += [f"  {place}: {', '.join(what)}" for place, what in self.uncovered.items()]
        return lines + ["To cover all of this, run: ./run accept"] * bool(lines)


def compare(settings: Settings, layout: Layout) -> Check:
    then, held = _stored(settings.reference)
    now, check = _flat(settings.resolved()), Check()
    _require_same_config(then, now, settings.reference)
    pending = {name: each for name, each in corrections().items() if name not in held}
    results, reference = settings.results, settings.reference
    for folder in _folders(settings):
        if not any(key.startswith(".".join([*folder.parts, ""])) for key in then):
            check.uncovered[folder].append("the whole reading")
            continue
        expected, found = (
            {p.relative_to(root) for p in _tables_in(root / folder)} for root in (reference, results)
        )
        for name in sorted(expected - found):
            check.drift[name].append(Difference("the table is missing"))
        for name in sorted(found - expected):
            if name.stem in layout[folder.parts[0]].get("tables", ()):
                check.uncovered[name.parent].append(name.name)
            else:
                check.drift[name].append(Difference("the table is extra"))
        for name in sorted(expected & found):
            check.tables += 1
            is_claims = name.name == "claims.csv"
            for difference in table_drift(
                reference / name, results / name, partial(tolerance, name), is_claims
            ):
                causes = (key for key, each in pending.items() if each.explains(name, difference, then, now))
                if difference.is_new:
                    check.uncovered[name].append(difference.text.removeprefix("claim="))
                elif cause := next(causes, None):
                    check.corrected.setdefault(cause, defaultdict(list))[name].append(difference)
                else:
                    check.drift[name].append(difference)
    for path in (file for stem in _figures(settings, layout) for file in figure_files(stem)):
        check.figures += 1
        if fault := figure_fault(results / path):
            check.drift[path].append(Difference(f"the figure {fault}"))
    return check


def verify(settings: Settings, layout: Layout) -> str:
    """What was verified, and what was not. Drift is an error that lists it."""
    check, lines = compare(settings, layout), []
    for name, differences in check.drift.items():
        lines += [f"{settings.results / name}: {each.text}" for each in differences[:SHOWN_A_TABLE]]
        if len(differences) > SHOWN_A_TABLE:
            lines.append(f"{settings.results / name}: and {len(differences) - SHOWN_A_TABLE} more")
    if lines:
        advice = "If a file was edited, delete it and run again. If the change is meant, run: ./run accept"
        heading = f"the results have drifted from {settings.reference}."
        raise EnemylabError("\n".join([heading, *lines, *check.notes(), advice]))
    apart = " apart from the corrections below" * bool(check.corrected)
    whole = f"{check.figures} figure files are whole"
    return "\n".join(
        [f"Verified: {check.tables} tables match the reference{apart}, and {whole}.", *check.notes()]
    )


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
    about = {
        "format_version": FORMAT_VERSION,
        "corrections": list(corrections()),
        "config": settings.resolved(),
    }
    write_text(json.dumps(about, indent=1) + "\n", record)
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


def _stored(reference: Path) -> tuple[dict[str, Any], list[str]]:
    """The reference's flattened config, and the corrections that it holds."""
    record = reference / "config.json"
    if not record.exists():
        raise EnemylabError(f"{reference} holds no reference. To make one, run: ./run accept")
    try:
        stored = json.loads(record.read_text(encoding="utf-8"))
        version, then = stored["format_version"], _flat(stored["config"])
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise EnemylabError(f"{record}: the file is damaged ({error}).") from None
    if version != FORMAT_VERSION:
        raise EnemylabError(f"{record}: format version {version} needs a newer enemylab.")
    return then, stored.get("corrections", [])


def _flat(config: dict[str, Any]) -> dict[str, Any]:
    """Dotted keys, also within lists of sections, since any section may have gained a key."""
    flat = flatten(config)
    for key, value in list(flat.items()):
        if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
            flat |= _flat({f"{key}[{index}]": item for index, item in enumerate(value)})
            flat[key] = counted(len(value), "item")
    return flat


def _require_same_config(then: dict[str, Any], now: dict[str, Any], reference: Path) -> None:
    """Readings and settings that the reference does not know are no obstacle."""
    readings = [{".".join(key.split(".")[:2]) for key in keys} for keys in (then, now)]
    changes = [f"{name}: in the reference, but not run" for name in sorted(readings[0] - readings[1])]
    changes += [
        f"{key}: reference {then[key]}, now {now[key]}"
        for key in then
        if key in now and then[key] != now[key]
    ]
    # A setting that was null and now holds keys of its own, or the reverse.
    for one, other in ((then, now), (now, then)):
        sections = {key.rpartition(".")[0] for key in other}
        changes += [f"{key}: differs" for key in one if key in sections]
    if changes:
        more = [f"and {len(changes) - 12} more"] if len(changes) > 12 else []
        heading = f"the reference in {reference} was not made with this config, so nothing is verified."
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
