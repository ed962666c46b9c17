"""What the replication report says, gathered from the result files."""

import platform
import textwrap
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from enemylab.config.settings import PaperSettings, Settings, flatten
from enemylab.effects import KINDS
from enemylab.ledger import COUNTED, STANDINGS, standing, tally
from enemylab.project import caption_file
from enemylab.report.html import picture, pictures, render
from enemylab.tables import read_table

PACKAGES = (
    "enemylab",
    "snakemake",
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "numba",
    "statsmodels",
    "matplotlib",
)


def report(settings: Settings, layout: dict[str, Any], commit: str, with_robustness: bool) -> str:
    results = settings.results
    seeds = read_table(results / "robustness" / "claims.csv") if with_robustness else None
    return render(
        "report.html",
        papers=[
            _paper(name, settings.papers[name], results / name, layout[name], seeds)
            for name in settings.active
        ],
        verdicts=STANDINGS,
        synthesis=_synthesis(read_table(results / "synthesis.csv")),
        synthesis_figure=picture(results / "synthesis.png"),
        robustness=None if seeds is None else _robustness(seeds, results / "robustness"),
        provenance={"Commit": commit, "Seed": settings.general.seed, "Python": platform.python_version()}
        | {name: version(name) for name in PACKAGES},
        config=yaml.safe_dump(
            settings.resolved(), sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
    )


def _paper(
    name: str, paper: PaperSettings, folder: Path, layout: dict[str, Any], seeds: pd.DataFrame | None
) -> dict[str, Any]:
    claims: dict[str, dict[str, Any]] = {}
    readings = []
    shares = (
        {}
        if seeds is None
        else seeds[seeds["paper"] == name].set_index(["reading", "claim"])["share_holds"].to_dict()
    )
    for reading in paper.active:
        rows = read_table(folder / reading / "claims.csv", as_text=True).to_dict("records")
        for row in rows:
            row["share"] = shares.get((reading, row["claim"]))
            row["verdict"] = standing(row)
            claims.setdefault(row["claim"], row | {"under": {}})["under"][reading] = row
        readings.append(
            {
                "name": reading,
                "description": paper.readings[reading].notes.description,
                "counts": tally(rows),
                "finding": (folder / reading / "finding.txt").read_text(encoding="utf-8").strip(),
                "tables": {
                    title: read_table(folder / reading / "stats" / f"{table}.csv")
                    for table, title in layout["shown"].items()
                },
            }
        )
    files = {
        (figure, reading): folder / reading / "figures" / f"{figure}.png"
        for figure in layout["figures"]
        for reading in paper.active
    }
    embedded = pictures(files)
    figures = [
        {
            "name": figure,
            "title": f"Figure {figure[3:]}" if figure.startswith("fig") else figure.capitalize(),
            "caption": " ".join(
                caption_file(name, figure).read_text(encoding="utf-8").replace("\\", "").split()
            ),
            "pictures": {reading: embedded[figure, reading] for reading in paper.active},
        }
        for figure in layout["figures"]
    ]
    return {
        "name": name,
        "notes": paper.notes,
        "readings": readings,
        "claims": sorted(
            claims.values(), key=lambda row: (row["kind"] not in COUNTED, row["role"] != "main")
        ),
        "figures": figures,
        "differences": _differences(paper),
    }


def _differences(paper: PaperSettings) -> list[dict[str, Any]]:
    """Each setting on which the readings disagree, with the evidence given for it."""
    readings = [paper.readings[name] for name in paper.active]
    values = [flatten(reading.parameters.model_dump(mode="json", exclude={"jobs"})) for reading in readings]
    rows = []
    for key in dict.fromkeys(key for each in values for key in each):
        settings = [str(each.get(key)) for each in values]
        if len(set(settings)) > 1:
            evidence = dict.fromkeys(
                each.notes.evidence[key] for each in readings if key in each.notes.evidence
            )
            rows.append(
                {
                    "key": key,
                    "settings": [textwrap.shorten(each, 200) for each in settings],
                    "evidence": " ".join(evidence),
                }
            )
    return rows


def _synthesis(effects: pd.DataFrame) -> list[dict[str, Any]]:
    changes = {title: effects.loc[effects["kind"] == kind, "pest_change"] for kind, title in KINDS.items()}
    return [
        {
            "title": title,
            "cases": len(change),
            "fewer": int((change <= -1).sum()),
            "low": change.min(),
            "high": change.max(),
        }
        for title, change in changes.items()
        if len(change)
    ]


def _robustness(seeds: pd.DataFrame, folder: Path) -> dict[str, Any]:
    return {
        "seeds": seeds["seeds"].max(),
        "claims": len(seeds),
        "unsteady": int(seeds["share_holds"].between(0, 1, inclusive="neither").sum()),
        "pictures": {name: picture(folder / f"{name}.png") for name in ("verdicts", "statistics")},
    }
