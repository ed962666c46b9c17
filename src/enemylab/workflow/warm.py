"""A process that imports each library once a run, and forks the local jobs from itself.

Importing pandas, SciPy and Matplotlib takes longer than most jobs' own work. scripts/start.py hands
a job over, and runs it in the ordinary way wherever there is no such process, as on a cluster.
"""

import atexit
import gc
import json
import os
import runpy
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

ADDRESS = "ENEMYLAB_WARM_SOCKET"
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1") | {
    "JE_ARROW_MALLOC_CONF": "background_thread:false"
}
RUN_IT_YOURSELF = b"\2"


def start() -> None:
    """Serve this process's jobs for as long as it lives."""
    if sys.platform != "linux":  # elsewhere, a fork after loading the system's libraries is not safe
        return
    folder = Path(tempfile.mkdtemp(prefix="enemylab-"))  # only its owner can enter
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with socket.socket(socket.AF_UNIX) as listener, suppress(OSError):
        listener.bind(str(folder / "jobs"))
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | ONE_THREAD,
        )
        atexit.register(server.communicate)
        os.environ[ADDRESS] = listener.getsockname()


def serve(listener: socket.socket) -> None:
    """Until standard input closes, which it does however the workflow ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()  # imports make many objects and no garbage
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as client:
            _, streams, *_ = socket.recv_fds(client, 1, 2)
            if line := client.makefile().readline():
                arguments = json.loads(line)
                _import_for(*arguments[:2])
                gc.freeze()
                # A fork copies no other thread, and a lock that one of them held would stay shut for ever.
                if len(list(Path("/proc/self/task").iterdir())) > 1:
                    client.send(RUN_IT_YOURSELF)
                elif os.fork() == 0:
                    listener.close()
                    _run(arguments, streams, client)
            for stream in streams:
                os.close(stream)
        _reap(os.WNOHANG)
    _reap(0)


def _import_for(script: str, request: str) -> None:
    with suppress(Exception):  # the job will meet the same error, and has a log for it
        runpy.run_path(script)
        for call in json.loads(request).get("calls", ()):
            import_module(call.partition(":")[0])


def _run(arguments: list[str], streams: list[int], client: socket.socket) -> NoReturn:
    """Be the job: write to its streams, and give its exit status to the client."""

    def end_with_client() -> None:
        with suppress(OSError):
            client.recv(1)
        os._exit(1)

    for number, stream in enumerate(streams, 1):
        os.dup2(stream, number)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=end_with_client, daemon=True).start()
    gc.set_threshold(100_000)
    gc.enable()
    sys.argv, failed = arguments, True
    try:
        runpy.run_path(arguments[0], run_name="__main__")
        failed = False
    except SystemExit as end:
        failed = bool(end.code)
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            client.send(bytes([failed]))
        os._exit(0)


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # unloading the libraries would only keep the user waiting
