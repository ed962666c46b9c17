import os
import signal
import time

import pytest
from helpers import Project

VERDICTS = "results/quick/claims.csv"  # every simulation and statistic, without the cost of drawing


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.05)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_is_finished_by_the_next(small, done, how):
    analysis, flag = small.root / "src/enemylab/casula2006/analyse.py", small.root / "held"
    held_once = "    if not os.path.exists('held'):\n        open('held', 'w')\n        time.sleep(100)\n"
    code = analysis.read_text("utf-8").replace("    groups =", f"{held_once}    groups =")
    analysis.write_text(f"import os, time\n{code}", "utf-8")
    process = small.start(VERDICTS)
    wait_for(flag, process)
    os.killpg(process.pid, how)
    process.communicate()
    finished = small.results / "casula2006" / "printed" / "data" / "arena_runs.parquet"
    written = finished.stat().st_mtime_ns
    assert process.returncode and not (small.root / VERDICTS).exists()
    small.run(VERDICTS)
    assert finished.stat().st_mtime_ns == written
    undisturbed = done.contents("claims.csv", "diversity_effects.csv", "stats/*.csv", "*.parquet")
    assert small.contents("*.csv", "*.parquet", "*.partial") == undisturbed


def test_a_second_run_at_the_same_time_is_refused(small):
    first = small.start(VERDICTS)
    wait_for(small.results / "logs", first)
    os.killpg(first.pid, signal.SIGSTOP)
    try:
        output = small.run(fails=True)
        assert "another run is already writing to results/quick" in output and "Results are" not in output
    finally:
        os.killpg(first.pid, signal.SIGCONT)
    first.communicate()
    assert first.returncode == 0 and (small.root / VERDICTS).exists()


def test_deleted_truncated_and_corrupt_tables_are_rebuilt(done):
    before = done.contents("*.csv", "*.parquet")
    data = done.results / "casula2006" / "printed" / "data"
    runs, curves = data / "arena_runs.parquet", data / "curves.parquet"
    runs.write_bytes(runs.read_bytes()[:500] + bytes(50) + runs.read_bytes()[550:])
    curves.write_bytes(curves.read_bytes()[:500])
    (data / "niches.parquet").unlink()
    output = done.run(VERDICTS)
    assert all(f"{path.name} was edited or damaged" in output for path in (runs, curves))
    assert done.contents("*.csv", "*.parquet") == before


def test_a_failed_jobs_cause_is_on_the_screen_and_it_leaves_no_output(tmp_path):
    project = Project(tmp_path, papers=["karp2013"])
    output = project.run(
        fails=True, karp2013={"traits": {"attack": 1e6}, "model": {"duration": 20, "average_from": 10}}
    )
    assert "(poisson diets, trait SD 0): a run overflows" in output
    assert "Traceback" not in output and not project.contents("runs.parquet", "*.partial")
