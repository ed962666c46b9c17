from enemylab.tables import write_csv
from enemylab.workflow.calls import Task, run_script

COLUMNS = [
    *("paper", "reading", "claim", "source", "published", "obtained", "tolerance", "verdict"),
    *("kind", "role", "fitted", "result"),
]


def collect_claims(task: Task) -> None:
    """Stack the claims of every paper and reading."""
    write_csv(task.stacked(as_text=True)[COLUMNS], *task.outputs)


if __name__ == "__main__":
    run_script(collect_claims)
