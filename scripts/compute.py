from enemylab.tables import write_csv, write_parquet
from enemylab.workflow.calls import Task, run_script


def compute(task: Task) -> None:
    """Run a simulation or an analysis, and store the tables that it returns."""
    tables = task.tables if task.request.get("copies") else task.call(*task.request["calls"])
    parameters = dict(task.request["arguments"])
    seed = parameters.pop("seed", None)
    for path in task.outputs:
        if path.suffix == ".parquet":
            write_parquet(tables[path.stem], path, parameters, seed)
        else:
            write_csv(tables[path.stem], path)


if __name__ == "__main__":
    run_script(compute)
