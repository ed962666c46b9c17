from enemylab.claims import judge
from enemylab.tables import labelled, write_csv
from enemylab.workflow.calls import Task, run_script


def repeat(task: Task) -> None:
    """Go from simulation to claims under another seed, and keep only the claims."""
    *steps, claims = task.request["calls"]
    for step in steps:
        task.tables.update(task.call(step))
    write_csv(labelled(judge(task.call(claims)), seed=task.request["arguments"]["seed"]), *task.outputs)


if __name__ == "__main__":
    run_script(repeat)
