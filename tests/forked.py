"""`python -m` without the seconds that it takes to import the libraries, for the many tests that run it."""

import atexit
import gc
import multiprocessing
import os
import runpy
import socket
import sys
import tempfile
from pathlib import Path

CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(
    [
        *("snakemake.cli", "pydantic.main", "pandas", "pyarrow.parquet", "scipy.stats", "scikit_posthocs"),
        *("numba.np.arraymath", "matplotlib.figure", "matplotlib.backends.backend_svg", "typst"),
    ]
)


def run_module(name, arguments, folder, environment, serve_jobs=False):
    """Its exit status, and all that it wrote. `serve_jobs` spares a workflow starting its own server."""
    with tempfile.TemporaryDirectory() as scratch:
        output, address = Path(scratch, "output"), f"{scratch}/jobs" if serve_jobs else None
        process = CONTEXT.Process(
            target=_be_main, args=(name, arguments, folder, environment, output, address)
        )
        process.start()
        process.join()
        return process.exitcode, output.read_text("utf-8")


def _be_main(name, arguments, folder, environment, output, address):
    assert "enemylab" not in sys.modules, "the code must come from PYTHONPATH, which tests edit"
    file = os.open(output, os.O_WRONLY | os.O_CREAT)
    for stream in (1, 2):
        os.dup2(file, stream)
    gc.freeze()
    os.chdir(folder)
    os.environ.update(environment)
    sys.path.insert(0, environment["PYTHONPATH"])
    sys.argv[1:] = map(str, arguments)
    if address and sys.platform == "linux":
        _serve_jobs(address, Path(environment["PYTHONPATH"]).parent)
    try:
        runpy.run_module(name, run_name="__main__", alter_sys=True)
    finally:
        atexit._run_exitfuncs()  # multiprocessing would leave without them


def _serve_jobs(address, root):
    """The workflow's own server of jobs, but forked from here, with the libraries loaded."""
    from enemylab.workflow import warm

    closes_with_us, kept_open = os.pipe()
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        if os.fork() == 0:
            try:
                os.close(kept_open)
                os.chdir(root)
                sys.stdin = os.fdopen(closes_with_us)
                warm.serve(listener)
            finally:
                os._exit(0)
    warm.start = lambda: os.environ.update({warm.ADDRESS: address})
