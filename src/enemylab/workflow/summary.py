"""The message that ends a run."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from enemylab.workflow.steps import Paper


def closing_message(results: Path, papers: Iterable[Paper], with_report: bool) -> str:
    lines = [f"Results are in {results.resolve()}"]
    for paper in papers:
        for reading in paper.readings:
            path = Path(paper.path("claims.csv", reading))
            if not path.exists():
                continue
            with path.open(encoding="utf-8", newline="") as file:
                count = Counter(row.get("verdict") for row in csv.DictReader(file))
            lines.append(
                f"  {paper.name:<14} {reading:<14} {count['reproduced']:>2} of {count.total()} claims "
                f"reproduced, {count['differs']} differ, {count['needs_data']} need data"
            )
    if with_report:
        lines.append("Open report.html there, or claims.csv for the verdicts alone.")
    return "\n".join(lines)
