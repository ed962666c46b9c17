"""The jobs of one paper's multiverse. A simulation is named by what decides it, so equal ones run once."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any

from enemylab.config.choices import as_text, varied
from enemylab.config.settings import flatten
from enemylab.errors import exit_on_error
from enemylab.workflow.jobs import Job, short_hash
from enemylab.workflow.steps import Paper, Simulation


@dataclass
class Universes:
    paper: Paper
    folder: Path
    _simulations: dict[str, Job] = field(default_factory=dict)

    @property
    def reading(self) -> str:
        """The one that gives every setting which is not varied."""
        return self.paper.multiverse.reading or self.paper.notes.headline

    @property
    def base(self) -> Any:
        return self.paper.parameters(self.reading)

    @cached_property
    def choices(self) -> dict[str, dict[str, Any]]:
        """Each universe's number and values."""
        with exit_on_error():
            self.paper.settings.papers[self.paper.name].check_universes(self.paper.name)
        return {str(number): each for number, each in enumerate(self.paper.multiverse.combinations(), 1)}

    def described(self) -> dict[str, Any]:
        printed = self.paper.parameters(next(iter(self.paper.settings.papers[self.paper.name].readings)))
        before, now = (
            flatten(each.model_dump(mode="json", exclude={"jobs"})) for each in (printed, self.base)
        )
        fixed = [key for key in now if key not in self.choices["1"] and now[key] != before.get(key)]
        return {
            "fixed_departures": [f"{key} = {as_text(now[key])}" for key in fixed],
            "label": self.paper.notes.label,
            "reading": self.reading,
            "marks": {each.key: each.marked(printed) for each in self.paper.multiverse.choices},
        }

    def table(self, name: str, key: str) -> str:
        return str(self.folder / "data" / key / f"{name}.parquet")

    def results(self, universe: str) -> list[str]:
        return [str(self.folder / universe / name) for name in ("claims.csv", "effect.csv")]

    def simulation_job(self, key: str) -> Job:
        self._judging  # noqa: B018 (a job on a cluster starts here)
        return self._simulations[key]

    def judging_job(self, universe: str) -> Job:
        return self._judging[universe]

    @cached_property
    def _judging(self) -> dict[str, Job]:
        calls = self.paper.verdict_calls()
        analyses = [step.call for step in self.paper.steps_before(*calls) if not isinstance(step, Simulation)]
        return {
            number: self.paper.described(
                "universe.py",
                [*analyses, *calls],
                varied(self.base, choices),
                lambda name, choices=choices: self._files(name, choices),  # type: ignore[misc]
                steps=len(analyses),
            )
            for number, choices in self.choices.items()
        }

    def _files(self, table: str, choices: dict[str, Any]) -> list[str]:
        """The parts of a simulated table under these choices."""
        step, parameters = self.paper.makers[table], varied(self.base, choices)
        assert isinstance(step, Simulation)
        units = range(step.split(parameters)[0] if step.split else 1)
        files = []
        for idle, run in groupby(units, lambda unit: set(step.untouched_by(parameters, unit))):
            first, *rest = run
            active = {key: value for key, value in choices.items() if key not in idle}
            job = self.paper.described(
                "compute.py",
                [step.call],
                varied(self.base, active),
                lambda name: self._files(name, choices),
                part=f"{first}-{first + len(rest) + 1}" if step.split else None,
            )
            self._simulations[key := short_hash([job.request, job.tables])] = job
            files.append(self.table(table, key))
        return files
