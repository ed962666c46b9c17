from enemylab.plots import save
from enemylab.workflow.calls import Task, run_script


def draw(task: Task) -> None:
    """Draw the figures of one module, each in all its formats."""
    for call in task.request["calls"]:
        paths = task.named(call.partition(":")[2])
        save(task.call(call), task.request["origin"], paths, task.request["dpi"])


if __name__ == "__main__":
    run_script(draw)
