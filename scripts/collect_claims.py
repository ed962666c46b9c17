import pandas as pd

from enemylab.tables import write_csv
from enemylab.workflow.calls import Task, run_script

COLUMNS = ["paper", "reading", "claim", "source", "published", "obtained", "tolerance", "verdict"]


def collect_claims(task: Task) -> None:
    """Stack the claims of every paper and reading."""
    tables = [
        pd.read_csv(path, dtype=str, keep_default_na=False).assign(paper=path.parts[-3], reading=path.parts[-2])
        for path in task.inputs
    ]
    write_csv(pd.concat(tables)[COLUMNS], *task.outputs)


if __name__ == "__main__":
    run_script(collect_claims)
