"""The jobs that span the papers: claims, synthesis, report, robustness and the reference."""

import hashlib
import json
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from enemylab.config.settings import Settings
from enemylab.files import figure_files
from enemylab.project import PACKAGE, ROOT, caption_file
from enemylab.workflow.steps import Job, Paper

ROBUSTNESS_FIGURES = ("statistics", "verdicts")


@dataclass(frozen=True)
class Overview:
    """`overlay` is what was laid over config/, so that a job can load the same settings."""

    papers: Sequence[Paper]
    settings: Settings
    overlay: dict[str, Any]

    def path(self, relative: str) -> str:
        return str(self.settings.results / relative)

    def figure_files(self, stem: str) -> list[str]:
        return [str(file) for file in figure_files(self.path(stem))]

    @cached_property
    def paper_files(self) -> list[str]:
        return [file for paper in self.papers for file in paper.outputs()]

    @property
    def synthesis_files(self) -> list[str]:
        return [self.path("synthesis.csv"), *self.figure_files("synthesis")]

    @property
    def robustness_files(self) -> list[str]:
        figures = [file for name in ROBUSTNESS_FIGURES for file in self.figure_files(f"robustness/{name}")]
        return [*(self.path(f"robustness/{name}") for name in ("claims.csv", "made-from.txt")), *figures]

    def claims_job(self) -> Job:
        return Job(
            "collect_claims.py", tables=[file for file in self.paper_files if Path(file).name == "claims.csv"]
        )

    def synthesis_job(self) -> Job:
        notes = {paper.name: self.settings.papers[paper.name].notes for paper in self.papers}
        tables = [paper.path("diversity_effects.csv", notes[paper.name].headline) for paper in self.papers]
        labels = {name: each.label for name, each in notes.items()}
        return Job("synthesise.py", {"labels": labels, "dpi": self.settings.general.figures.dpi}, tables)

    def robustness_job(self) -> Job:
        tables = [
            self.path(f"robustness/{paper.name}/{reading}/seed-{seed}.csv")
            for paper, reading, seed in self._repeats()
        ]
        # Everything that the repeats rest on. The report shows them only while this still holds.
        jobs = [
            paper.repeat_job(reading, 0)
            for paper, reading, seed in self._repeats()
            if seed == self.settings.general.seed + 1
        ]
        jobs += [
            paper.simulation_job(step, paper.readings[0])
            for paper in self.papers
            if paper.stochastic
            for step in paper.simulations
        ]
        basis = [
            self.settings.resolved(),
            tables,
            [job.fingerprint() for job in (*jobs, Job("summarise_seeds.py"))],
        ]
        made_from = hashlib.sha256(json.dumps(basis).encode()).hexdigest()
        return Job(
            "summarise_seeds.py", {"made_from": made_from, "dpi": self.settings.general.figures.dpi}, tables
        )

    def report_job(self, wants_robustness: bool) -> Job:
        record = Path(self.path("robustness/made-from.txt"))
        robust = wants_robustness or (
            record.exists() and record.read_text() == self.robustness_job().request["made_from"]
        )
        shown = [file for file in self.paper_files if file.endswith((".csv", ".txt", ".png"))]
        captions = [caption_file(paper.name, name) for paper in self.papers for name in paper.figure_names]
        templates = sorted((PACKAGE / "report" / "templates").iterdir())
        request = self._request() | {"commit": _commit(), "robustness": robust}
        tables = [*shown, *self.synthesis_files, *(self.robustness_files if robust else [])]
        return Job(
            "report.py",
            request,
            tables,
            self._config_modules(),
            [*captions, *templates, *sorted(ROOT.glob("config/*.yaml"))],
        )

    def reference_job(self, action: str) -> Job:
        return Job(
            "reference.py", self._request() | {"action": action}, self.everything(), self._config_modules()
        )

    def everything(self) -> list[str]:
        return [*self.paper_files, *self.synthesis_files, self.path("claims.csv"), self.path("report.html")]

    def _request(self) -> dict[str, Any]:
        layout = {
            paper.name: {"figures": paper.figure_names, "tables": paper.table_names, "shown": paper.shown}
            for paper in self.papers
        }
        return {"overlay": json.loads(json.dumps(self.overlay, default=str)), "layout": layout}

    def _config_modules(self) -> list[str]:
        return [f"enemylab.{name}.config" for name in self.settings.papers]

    def _repeats(self) -> Iterator[tuple[Paper, str, int]]:
        first = self.settings.general.seed + 1
        for paper in (each for each in self.papers if each.stochastic):
            for reading in paper.readings:
                yield from (
                    (paper, reading, first + i) for i in range(self.settings.general.robustness.seeds)
                )


def _commit() -> str:
    if (ROOT / ".git").exists():
        try:
            command = [
                "git",
                "describe",
                "--always",
                "--abbrev=12",
                "--exclude=*",
                "--dirty= with uncommitted changes",
            ]
            return subprocess.run(
                command, cwd=ROOT, capture_output=True, text=True, check=True
            ).stdout.strip()
        except (OSError, subprocess.CalledProcessError):
            return "unknown: git could not say"
    origin = json.loads(distribution("enemylab").read_text("direct_url.json") or "{}")
    return origin.get("vcs_info", {}).get("commit_id", "unknown: not run from a git checkout")
