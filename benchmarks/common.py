"""Timing, and running the product as a user would."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from enemylab.config.settings import load


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def readings(paper):
    return {name: reading.parameters for name, reading in load().papers[paper].readings.items()}


def timed(function, *arguments):
    started = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - started, result


def enemylab(*arguments, cache=None):
    """Run the command. An empty `cache` folder makes it compile its kernels afresh."""
    return _cost([Path(sys.executable).with_name("enemylab"), *map(str, arguments)], cache)


def one_file(results, target):
    """What `./run FILE` does, in a folder that `enemylab reproduce` has filled."""
    code = "import sys, pathlib; from enemylab.workflow.launch import launch; "
    code += "launch({'': {'results_dir': '.'}}, sys.argv[2:], pathlib.Path(sys.argv[1]))"
    return _cost([sys.executable, "-c", code, results, target])


def _cost(line, cache=None):
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    started = time.perf_counter()
    with subprocess.Popen(
        line, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(output)
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)


def job_costs(results):
    """Each job's CPU seconds and megabytes, from the last line of its log."""
    logs = (results / "logs").rglob("*.log")
    return {
        log: tuple(map(float, re.search(r"in ([\d.]+) s .* (\d+) MB", log.read_text()).groups()))
        for log in logs
    }
