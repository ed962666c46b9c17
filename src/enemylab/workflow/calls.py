"""The scripts' side of a step: read the request and the tables, and call a function with them."""

import argparse
import json
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from inspect import signature
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import TypeAdapter

from enemylab.errors import exit_on_error
from enemylab.tables import Tables, labelled, read_table
from enemylab.workflow import seals


class Task:
    """What a rule asks of a script."""

    def __init__(self, request: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
        self.request, self.inputs, self.outputs = request, inputs, outputs

    @cached_property
    def tables(self) -> Tables:
        """By name. Inputs of one name are the parts of one table."""
        parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
        for path in self.inputs:
            parts[path.stem].append(read_table(path))
        return {name: pd.concat(each, ignore_index=True) for name, each in parts.items()}

    def call(self, name: str) -> Any:
        """Call `module:function`, giving each argument the table or the setting of its name."""
        module, _, attribute = name.partition(":")
        function = getattr(import_module(module), attribute)
        arguments = {}
        for key, parameter in signature(function).parameters.items():
            if key == "part":
                part = self.request.get("part")
                arguments[key] = slice(*map(int, part.split("-"))) if part else slice(None)
            elif key in self.request["arguments"]:
                setting = self.request["arguments"][key]
                arguments[key] = TypeAdapter(parameter.annotation).validate_python(setting)
            else:
                arguments[key] = self.tables[key]
        return function(**arguments)

    def named(self, stem: str) -> list[Path]:
        return [path for path in self.outputs if path.stem == stem]

    def stacked(self, as_text: bool = False) -> pd.DataFrame:
        """The inputs, which lie in <paper>/<reading>/, as one table that says where each row is from."""
        tables = [
            labelled(read_table(path, as_text), paper=path.parts[-3], reading=path.parts[-2])
            for path in self.inputs
        ]
        return pd.concat(tables, ignore_index=True)


def run_script(main: Callable[[Task], None]) -> None:
    parser = argparse.ArgumentParser(description=main.__doc__)
    parser.add_argument("request", type=json.loads)
    parser.add_argument("--inputs", type=Path, nargs="*", default=[])
    parser.add_argument("--outputs", type=Path, nargs="*", default=[])
    parser.add_argument("--seal", default="")
    given = parser.parse_args()
    task = Task(given.request, given.inputs, given.outputs)
    try:
        with exit_on_error():
            main(task)
            seals.seal(task.outputs, given.seal)
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    print(f"Finished in {time.process_time():.2f} s of CPU time, with {megabytes:.0f} MB.", file=sys.stderr)
