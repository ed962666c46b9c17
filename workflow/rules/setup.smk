# The checked config, and `declare`, with which each paper names its steps.

from pathlib import Path

from enemylab.config.overlays import read_yaml
from enemylab.config.settings import load
from enemylab.errors import exit_on_error
from enemylab.workflow import guard, messages, screen, warm
from enemylab.workflow.overview import Overview
from enemylab.workflow.steps import Analysis, Paper, Simulation

with exit_on_error():
    # The files are read again, since Snakemake drops a repeated key and forgets each file's folder.
    OVERLAYS = {"config": config} if config else {}
    OVERLAYS |= {str(path): read_yaml(Path(path)) for path in workflow.config_settings.configfiles}
    OVERLAYS |= {"--config": given} if (given := dict(workflow.config_settings.config or {})) else {}
    SETTINGS = load(OVERLAYS)
    guard.ensure_records_id()

RESULTS = SETTINGS.results
PAPERS = {}


def declare(name, **steps):
    with exit_on_error():
        PAPERS[name] = Paper(name, SETTINGS, **steps)


def targets():
    """What was asked for. Snakemake knows it only once the rules have been read."""
    return {str(target) for target in workflow.dag_settings.targets} or {workflow.default_target}


def built():
    """The targets that a successful run has brought up to date."""
    asked = workflow.dag_settings
    return set() if asked.until or asked.omit_from or asked.allowed_rules else targets()
