from enemylab.tables import concatenate_parquet
from enemylab.workflow.calls import Task, run_script


def gather(task: Task) -> None:
    """Join the parts of each table of a simulation that was split into jobs."""
    for path in task.outputs:
        concatenate_parquet([part for part in task.inputs if part.name == path.name], path)


if __name__ == "__main__":
    run_script(gather)
