"""What a piece of code depends on, read from its source: importing it would take seconds."""

import ast
import hashlib
import re
from functools import cache
from pathlib import Path

from enemylab.project import PACKAGE

IMPORT = re.compile(r"^\s*(?:from (enemylab[\w.]*) import (\([^)]*\)|.*)|import (enemylab[\w.]*))", re.M)


def module_file(module: str) -> Path | None:
    path = PACKAGE.parent.joinpath(*module.split("."))
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)


def with_imports(*files: Path) -> list[Path]:
    """The files, and every module of this package that they import, directly or not."""
    found, queue = set(), list(files)
    while queue:
        file = queue.pop()
        if file not in found:
            found.add(file)
            queue += _imported(file)
    return sorted(found)


@cache
def files_of(module: str) -> list[Path]:
    """The module's own file and those of the packages above it, which are run with it."""
    parts = module.split(".")
    files = (module_file(".".join(parts[:length])) for length in range(1, len(parts) + 1))
    return [file for file in files if file]


@cache
def arguments_of(module: str) -> dict[str, list[str]]:
    """The argument names of each function in the module."""
    tree = ast.parse(files_of(module)[-1].read_bytes())
    functions = (node for node in tree.body if isinstance(node, ast.FunctionDef))
    return {function.name: [argument.arg for argument in function.args.args] for function in functions}


@cache
def digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@cache
def _imported(file: Path) -> list[Path]:
    modules = []
    for source, names, plain in IMPORT.findall(file.read_text(encoding="utf-8")):
        # In `from a import b`, b may be a module too.
        modules += [plain] if plain else [source, *(f"{source}.{name}" for name in re.findall(r"\w+", names))]
    return [file for module in modules for file in files_of(module)]
