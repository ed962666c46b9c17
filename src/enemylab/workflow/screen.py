"""What a run shows: its progress, the cause of any failure, and a closing message."""

import csv
import logging
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from enemylab.ledger import in_words, tally
from enemylab.workflow.steps import Paper

# Snakemake's bookkeeping, and its account of a failed command, which is pages of parameters.
CHATTER = (
    "Select jobs",
    "Execute ",
    "Finished jobid",
    "Assuming unrestricted",
    "Using ",
    "Rules claiming",
    "Conda environments",
    "Job stats",
)
SILENT = "The job was killed, perhaps for lack of memory or time. On Slurm, .snakemake/slurm_logs says why."
_closing: list[Callable[[], str]] = []


def hush() -> None:
    def is_news(record: logging.LogRecord) -> bool:
        message = record.getMessage()
        return not message.startswith(CHATTER) and "CalledProcessError in file" not in message

    logging.getLogger("snakemake.logging").addFilter(is_news)


def at_close(message: Callable[[], str]) -> None:
    _closing.append(message)


def close() -> None:
    """Print the closing message, if it has not been printed yet."""
    while _closing:
        print(_closing.pop()())


def closing_message(results: Path, papers: Iterable[Paper], targets: set[str]) -> str:
    papers, lines = list(papers), [f"Results are in {results.resolve()}"]
    whole = not targets or bool(targets & {"all", "verify", "accept", "robustness"})
    for paper in (each for each in papers if whole or each.name in targets):
        for reading in paper.readings:
            with Path(paper.path("claims.csv", reading)).open(encoding="utf-8", newline="") as file:
                counts = tally(csv.DictReader(file))
            main = f"main: {in_words(counts.main)}; " * bool(counts.main)
            lines.append(f"  {paper.name:<14} {reading:<14} {main}all: {in_words(counts.all, 'claims')}")
    if whole:
        lines.append("Fitted: met by a reading that was chosen to meet it, and so no evidence.")
        lines.append("Open report.html there, or claims.csv for the verdicts alone.")
    for check in sorted(targets & {"accept", "verify"}):
        lines += (results / "logs" / f"{check}.log").read_text(encoding="utf-8").splitlines()[:-1]
    return "\n".join(lines)


def show_failures(logs: Path, since: float) -> None:
    """Print the logs of this run's jobs that did not reach their last line."""
    for log in sorted(logs.rglob("*.log")):
        if log.stat().st_mtime >= since and "Finished in" not in (text := log.read_text("utf-8", "replace")):
            print(f"\nFrom {log}:\n{text.strip() or SILENT}", file=sys.stderr)
