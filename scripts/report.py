from enemylab.config.settings import load
from enemylab.files import write_text
from enemylab.report.content import report
from enemylab.workflow.calls import Task, run_script


def write_report(task: Task) -> None:
    """Write the replication report."""
    request = task.request
    settings = load({"overlay": request["overlay"]})
    write_text(report(settings, request["layout"], request["commit"], request["robustness"]), *task.outputs)


if __name__ == "__main__":
    run_script(write_report)
