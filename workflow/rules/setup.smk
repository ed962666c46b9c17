# The checked config, and what all rules share.

import subprocess
import sys
import time
from functools import partial

from enemylab.config.settings import load
from enemylab.errors import exit_on_error
from enemylab.project import ROOT, caption_file
from enemylab.workflow import guard, screen, warm
from enemylab.workflow.overview import Overview
from enemylab.workflow.steps import VERDICT_FILES, Analysis, Paper, Simulation

# ./run has already checked its overlays, and passes them on in a file of its own.
overlays = [str(path) for path in workflow.overwrite_configfiles if ".snakemake" not in path.parts]

with exit_on_error():
    SETTINGS = load({", ".join(overlays) or "--config": config} if config else None)
    guard.ensure_records_id()

RESULTS = SETTINGS.results
STARTED = time.time()
IS_BUILDING = workflow.is_main_process and not guard.only_looks(sys.argv)
ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
RUN = "{params.command:q} --inputs {input.tables:q} --outputs {output:q} 2> {log:q}"
PAPERS = {}

if IS_BUILDING and not workflow.output_settings.verbose:
    screen.hush()


def targets():
    """What was asked for. Snakemake knows it only once the rules have been read."""
    return {str(target) for target in workflow.dag_settings.targets}


def declare(name, **steps):
    PAPERS[name] = Paper(name, SETTINGS, **steps)


def repeat_job(paper, reading, seed):
    return PAPERS[paper].repeat_job(reading, int(seed))


def inputs(job):
    """A rule's `input:`, from the function that describes its job: its tables and its code."""

    def files(wildcards):
        described = job(**wildcards)
        code = [str(path) for path in (*described.dependencies(), guard.RECORDS_ID)]
        return {"tables": list(described.tables), "code": code}

    return unpack(files)


def command(job):
    """A rule's command line, which holds the parameters that it uses and no others."""
    return lambda wildcards: job(**wildcards).command()


def figure_outputs(paper, names):
    """Each figure in all formats. The PNG goes into `snakemake --report`, with its caption."""
    outputs = []
    for name in names:
        png, *others = paper.figure_files(name)
        caption = str(caption_file(paper.name, name))
        labels = {"figure": name, "reading": "{reading}"}
        outputs += [report(png, caption, category=paper.name, labels=labels), *others]
    return outputs
