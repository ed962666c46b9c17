"""The whole multiverse, without the default run."""

import tempfile
from pathlib import Path

from benchmarks.common import job_costs, one_file


def run():
    with tempfile.TemporaryDirectory() as name:
        cost = one_file(Path(name), "multiverse/claims.csv")
        jobs = job_costs(Path(name))
        most = max(megabytes for _, megabytes in jobs.values())
        print(
            f"  {cost.seconds:.0f} s, {cost.cpu_seconds:.0f} CPU s, {len(jobs)} jobs, {most:.0f} MB at most"
        )
