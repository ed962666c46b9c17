"""Start Snakemake on this project, from any folder, with overlays that have been checked."""

import gc
import json
import os
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from enemylab.config.overlays import Tree, merge, read_yaml
from enemylab.config.settings import load
from enemylab.errors import EnemylabError, exit_on_error
from enemylab.project import ROOT
from enemylab.workflow import screen

FLAGS = ("--configfile", "--configfiles")


def split_overlays(arguments: Sequence[str]) -> tuple[list[Path], list[str]]:
    """Take out the config files. Snakemake itself would swallow a target that follows one."""
    files, rest, previous = [], [], ""
    for argument in arguments:
        flag, _, value = argument.partition("=")
        if flag in FLAGS:
            files += [Path(value)] if value else []
            previous = "file" if value else "flag"
        elif previous == "flag" or (previous == "file" and argument.endswith((".yaml", ".yml", ".json"))):
            files.append(Path(argument))
            previous = "file"
        else:
            rest.append(argument)
            previous = ""
    if previous == "flag":
        raise EnemylabError("--configfile needs the path of a YAML file.")
    return files, rest


def launch(overlays: Mapping[str, Tree], arguments: Sequence[str], folder: Path) -> None:
    """Run the workflow in `folder`, and exit with Snakemake's status."""
    gc.set_threshold(500_000)  # starting up makes many objects and little garbage
    load(overlays)
    merged: Tree = {}
    for overlay in overlays.values():
        merged = merge(merged, overlay)
    records = folder / ".snakemake"
    records.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    # Snakemake loads NumPy with its plugins, and an idle pool of threads would only slow it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from snakemake.cli import main

    # The overlays go on as one plain file, in a folder that cluster jobs can read too.
    with tempfile.NamedTemporaryFile("w", dir=records, prefix="overlay-", suffix=".json") as file:
        json.dump(merged, file, default=str)
        file.flush()
        options = ["--configfile", file.name] if merged else []
        # The rules look at the command line, as they would under plain `snakemake`.
        sys.argv = ["snakemake", *options, "--snakefile", str(ROOT / "Snakefile"), *arguments]
        try:
            main()
        except SystemExit as end:
            if not end.code:
                screen.close()  # Snakemake calls no handler when there was nothing to do
            gc.freeze()  # nor is there a need to look for any on the way out
            raise


if __name__ == "__main__":
    with exit_on_error():
        paths, others = split_overlays(sys.argv[1:])
        launch({str(path): read_yaml(path) for path in paths}, others, ROOT)
