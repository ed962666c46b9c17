"""How a paper's rule file declares its steps, and what each step then needs.

A step calls plain functions, and their argument names say what it depends on:

    a section of the paper's config   that section under this reading, and only that
    <section>_by_reading              that section under every reading
    a table's name                    that table, from data/ or stats/
    seed                              the run's seed
    part                              the slice of the units that this job simulates
"""

import hashlib
import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from enemylab.config.settings import Settings
from enemylab.files import figure_files
from enemylab.project import ROOT
from enemylab.workflow import sources

VERDICT_FILES = ("claims.csv", "finding.txt", "diversity_effects.csv")
LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "numba", "statsmodels", "matplotlib")


@dataclass(frozen=True)
class Simulation:
    """A function of simulate.py (or of `module`), and the tables that it returns for data/.

    `split` gives, from the parameters, the number of independent units and the most for one job.
    """

    function: str
    tables: Sequence[str]
    split: Callable[[Any], tuple[int, int]] | None = None
    minutes: int = 10
    module: str = "simulate"

    @property
    def call(self) -> str:
        return f"{self.module}:{self.function}"


@dataclass(frozen=True)
class Analysis:
    """A function of analyse.py, and the tables that it returns for stats/."""

    function: str
    tables: Sequence[str]

    @property
    def call(self) -> str:
        return f"analyse:{self.function}"


@dataclass(frozen=True)
class Job:
    """One run of a script: the files that it depends on, and the command line that starts it."""

    script: str
    request: dict[str, Any] = field(default_factory=dict)
    tables: Sequence[str] = ()
    modules: Sequence[str] = ()
    files: Sequence[Path] = ()

    def dependencies(self) -> list[Path]:
        modules = (file for module in self.modules for file in sources.files_of(module))
        return [*sources.with_imports(ROOT / "scripts" / self.script, *modules), *self.files]

    def fingerprint(self) -> str:
        """Catches what Snakemake's dates miss: an older file put back, or an upgraded library."""
        parts = [self.request, library_versions(), [sources.digest(file) for file in self.dependencies()]]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]

    def command(self) -> list[str]:
        request = json.dumps(self.request | {"fingerprint": self.fingerprint()})
        scripts = (str(ROOT / "scripts" / name) for name in ("start.py", self.script))
        return [sys.executable, "-S", *scripts, request]


@dataclass(frozen=True)
class Paper:
    """A paper's steps.

    `figures` maps each module of its figures/ to the figures that it draws, and `shown` gives a title
    to each table that the report prints. `./run robustness` repeats the `stochastic` papers.
    """

    name: str
    settings: Settings
    simulations: Sequence[Simulation]
    analyses: Sequence[Analysis]
    figures: dict[str, Sequence[str]]
    shown: dict[str, str] = field(default_factory=dict)
    stochastic: bool = False

    @property
    def readings(self) -> list[str]:
        return self.settings.papers[self.name].active

    @property
    def figure_names(self) -> list[str]:
        return sorted(name for names in self.figures.values() for name in names)

    @property
    def table_names(self) -> list[str]:
        """Those in stats/."""
        return [table for step in self.analyses for table in step.tables]

    def path(self, relative: str, reading: str = "{reading}") -> str:
        return str(self.settings.results / self.name / reading / relative)

    def log(self, step: str) -> str:
        return str(self.settings.results / "logs" / self.name / "{reading}" / f"{step}.log")

    def table(self, name: str, reading: str = "{reading}") -> str:
        simulated = any(name in step.tables for step in self.simulations)
        return self.path(f"data/{name}.parquet" if simulated else f"stats/{name}.csv", reading)

    def part(self, table: str, part: str = "{part}", reading: str = "{reading}") -> str:
        return self.path(f"parts/{part}/{table}.parquet", reading)

    def parts(self, step: Simulation, reading: str) -> list[str]:
        """The step's units as ranges of nearly equal length, such as `0-12` and `12-25`."""
        if step.split is None:
            return []
        units, most = step.split(self._parameters(reading))
        jobs = -(-units // most)
        return [f"{units * job // jobs}-{units * (job + 1) // jobs}" for job in range(jobs)]

    def figure_files(self, name: str, reading: str = "{reading}") -> list[str]:
        return [str(file) for file in figure_files(self.path(f"figures/{name}", reading))]

    def outputs(self) -> list[str]:
        """Every file of the paper. Snakemake checks, and rebuilds, only what is asked for."""
        files = []
        for reading in self.readings:
            for step in self.simulations:
                files += self._part_files(step, reading)
            files += [self.table(name, reading) for name in self._makers()]
            files += [file for name in self.figure_names for file in self.figure_files(name, reading)]
            files += [self.path(name, reading) for name in VERDICT_FILES]
        return files

    def job(self, script: str, calls: Sequence[str], reading: str, **extra: Any) -> Job:
        """The job that makes these calls, written `module:function`, in order."""
        makers, parameters = self._makers(), self._parameters(reading)
        wanted = list(dict.fromkeys(name for call in calls for name in self._arguments(call)))
        sections = {name: getattr(parameters, name) for name in wanted if hasattr(parameters, name)}
        arguments: dict[str, Any] = {name: value.model_dump(mode="json") for name, value in sections.items()}
        for name in wanted:
            if name.endswith("_by_reading"):
                arguments[name] = {
                    other: getattr(each.parameters, name.removesuffix("_by_reading")).model_dump(mode="json")
                    for other, each in self.settings.papers[self.name].readings.items()
                }
        if "seed" in wanted:
            arguments["seed"] = self.settings.general.seed
        qualified = [f"enemylab.{self.name}.{call}" for call in calls]
        stored = [name for name in wanted if name in makers and makers[name].call not in calls]
        return Job(
            script,
            {"calls": qualified, "arguments": arguments, **extra},
            tables=[self.table(name, reading) for name in stored],
            modules=[call.partition(":")[0] for call in qualified],
            files=list(_input_files(sections.values())),
        )

    def simulation_job(self, step: Simulation, reading: str, part: str | None = None) -> Job:
        return self.job("compute.py", [step.call], reading, part=part)

    def gathering_job(self, step: Simulation, reading: str) -> Job:
        return Job("gather.py", tables=self._part_files(step, reading))

    def drawing_job(self, module: str, reading: str) -> Job:
        origin = f"{self.settings.papers[self.name].notes.label}, {reading} reading"
        calls = [f"figures.{module}:{name}" for name in self.figures[module]]
        return self.job("draw.py", calls, reading, origin=origin, dpi=self.settings.general.figures.dpi)

    def judging_job(self, reading: str) -> Job:
        fitted = self.settings.papers[self.name].readings[reading].notes.fitted
        calls = ["claims:claims", "claims:finding", "synthesis:effects"]
        return self.job("judge.py", calls, reading, fitted=fitted)

    def repeat_job(self, reading: str, seed: int) -> Job:
        """Redo, under another seed, every step that draws random numbers and leads to the claims."""
        calls = list(dict.fromkeys([*self._seeded_steps("claims:claims"), "claims:claims"]))
        job = self.job("repeat.py", calls, reading)
        job.request["arguments"]["seed"] = seed
        return job

    def _seeded_steps(self, call: str) -> Iterator[str]:
        """The steps that lead to `call` and depend on the seed, each after those that it needs."""
        makers = self._makers()
        for maker in (makers[name].call for name in self._arguments(call) if name in makers):
            earlier = list(self._seeded_steps(maker))
            if earlier or "seed" in self._arguments(maker):
                yield from (*earlier, maker)

    def _part_files(self, step: Simulation, reading: str) -> list[str]:
        return [
            self.part(table, part, reading) for table in step.tables for part in self.parts(step, reading)
        ]

    def _makers(self) -> dict[str, Simulation | Analysis]:
        steps: list[Simulation | Analysis] = [*self.simulations, *self.analyses]
        return {table: step for step in steps for table in step.tables}

    def _arguments(self, call: str) -> list[str]:
        module, _, function = call.partition(":")
        return sources.arguments_of(f"enemylab.{self.name}.{module}")[function]

    def _parameters(self, reading: str) -> Any:
        return self.settings.papers[self.name].readings[reading].parameters


@cache
def library_versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES}


def _input_files(values: Iterable[Any]) -> Iterator[Path]:
    """The user's files that these settings name."""
    for value in values:
        if isinstance(value, Path):
            yield value
        elif isinstance(value, BaseModel):
            yield from _input_files(vars(value).values())
        elif isinstance(value, tuple):
            yield from _input_files(value)
