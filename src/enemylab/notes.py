"""What a user should hear on the way: a guess that was made, rows that were dropped, a caution."""

import logging

LOG = logging.getLogger("enemylab")


def note(message: str) -> None:
    # At this level Python shows it on stderr, even where no one has set up logging.
    LOG.warning(message)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
