"""What must be true before the first job starts: one run at a time, and no damaged leftovers."""

import errno
import fcntl
import os
import re
import secrets
import sys
from collections.abc import Iterable
from pathlib import Path

from enemylab.errors import EnemylabError

# Snakemake's records of what made each file live here too. Should they be lost, so is this file,
# and its replacement makes every job rerun, where Snakemake alone would trust any old result.
RECORDS_ID = Path(".snakemake/records-id")
LOOKING = re.compile(
    r"-[pkfF]*n[pkfF]*|-[lSD]|--(dry-?run|lint|dag|(rule|file)graph|list.*|.*summary|report)(=.*)?"
)


def only_looks(arguments: Iterable[str]) -> bool:
    """Is this a dry run or a listing? Snakemake does not say until the rules have been read."""
    return any(LOOKING.fullmatch(argument) for argument in arguments)


def ensure_records_id() -> None:
    if not RECORDS_ID.exists():
        RECORDS_ID.parent.mkdir(exist_ok=True)
        RECORDS_ID.write_text(secrets.token_hex(8))


def lock(results: Path) -> None:
    """Hold the results folder until this process ends. Unlike a lock file, this survives no crash."""
    results.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(results / ".lock", os.O_CREAT | os.O_RDWR, 0o666)
    try:
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN):
            raise EnemylabError(
                f"another run is already writing to {results}. Wait for it, or choose another results_dir."
            ) from None
        print(f"{results} cannot be locked ({error.strerror}): start one run at a time.", file=sys.stderr)


def clear_debris(outputs: Iterable[str]) -> None:
    """Remove the temporary files of killed jobs, and truncated parquet files so that they are rebuilt."""
    paths = [Path(output) for output in outputs]
    for folder in {path.parent for path in paths}:
        for leftover in folder.glob(".*.partial"):
            leftover.unlink(missing_ok=True)
    for path in paths:
        if path.suffix == ".parquet" and path.exists() and _is_truncated(path):
            print(f"{path} is truncated, and will be rebuilt.", file=sys.stderr)
            path.unlink()


def _is_truncated(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(4, path.stat().st_size - 4))
        return file.read() != b"PAR1"
