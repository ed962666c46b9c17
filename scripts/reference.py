import sys

from enemylab.checks.accept import accept
from enemylab.checks.reference import verify
from enemylab.config.settings import load
from enemylab.workflow.calls import Task, run_script


def use_reference(task: Task) -> None:
    """Verify the results against the reference, or accept them as the reference."""
    request = task.request
    settings, layout = load({"overlay": request["overlay"]}), request["layout"]
    said = (
        verify(settings, layout)
        if request["action"] == "verify"
        else accept(settings, layout, request["studies"])
    )
    print(said, file=sys.stderr)


if __name__ == "__main__":
    run_script(use_reference)
