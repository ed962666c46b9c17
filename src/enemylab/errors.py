"""Errors that a user can act on, and which are therefore shown without a traceback."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class EnemylabError(Exception):
    """Bad input or a failed computation. The message names the place and the cause."""


def nearest(word: str, options: Iterable[str]) -> str:
    """The option that `word` was most likely meant to be."""
    by_folded = {option.casefold(): option for option in options}
    return by_folded[get_close_matches(word.casefold(), by_folded, n=1, cutoff=0)[0]]


@contextmanager
def as_own_error() -> Iterator[None]:
    """A failed read or write, or a slip in a paper's code, becomes the one error that callers catch."""
    try:
        yield
    except SyntaxError as error:
        raise EnemylabError(f"{error.filename}, line {error.lineno}: {error.msg}.") from error
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise EnemylabError(f"{place}{error.strerror or error}") from error


@contextmanager
def exit_on_error() -> Iterator[None]:
    """End the program with a one-line message on bad input or a failed read or write."""
    try:
        with as_own_error():
            yield
    except EnemylabError as error:
        sys.exit(f"Error: {error}")
