"""What must be true before the first job starts: one run at a time, and no leftovers of killed jobs."""

import errno
import fcntl
import os
import secrets
import sys
from pathlib import Path

from enemylab.errors import EnemylabError

# Snakemake's records of what made each file live here too. Should they be lost, so is this file,
# and its replacement makes every job rerun, where Snakemake alone would trust any old result.
RECORDS_ID = Path(".snakemake/records-id")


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


def clear_debris(outputs: list[str]) -> None:
    for folder in {Path(output).parent for output in outputs}:
        for leftover in folder.glob(".*.partial"):
            leftover.unlink(missing_ok=True)
