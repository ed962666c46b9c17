import sys

from enemylab.checks.reference import accept, verify
from enemylab.config.settings import load
from enemylab.workflow.calls import Task, run_script


def use_reference(task: Task) -> None:
    """Verify the results against the reference, or accept them as the reference."""
    action = {"verify": verify, "accept": accept}[task.request["action"]]
    print(action(load({"overlay": task.request["overlay"]}), task.request["layout"]), file=sys.stderr)


if __name__ == "__main__":
    run_script(use_reference)
