"""The `enemylab` command. Each subcommand imports its work late, so that help and errors come at once."""

import io
import os
import sys
from pathlib import Path
from typing import Any

import click

from enemylab.commands import options
from enemylab.commands.options import FILE, NON_NEGATIVE, POSITIVE, SHARE, Finite, column
from enemylab.config.overlays import read_yaml
from enemylab.errors import EnemylabError, exit_on_error
from enemylab.project import ROOT, paper_names
from enemylab.readers.options import LoggerFile, TableFile, WebFile


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="enemylab")
def enemylab() -> None:
    """Replicate five papers on predator diversity and pest control, or run their models on your data."""


@enemylab.command()
@click.argument("papers", nargs=-1, type=click.Choice(paper_names()), metavar="[PAPER]...")
@options.out
@options.configfile
@click.option("--quick", is_flag=True, help="Run at toy size, to try the installation.")
@click.option("--cores", type=click.IntRange(1), help="Default: all.")
@click.option("--slurm", is_flag=True, help="Submit the jobs to Slurm. Needs enemylab[slurm].")
def reproduce(
    papers: tuple[str, ...],
    out: Path,
    configfiles: tuple[Path, ...],
    quick: bool,
    cores: int | None,
    slurm: bool,
) -> None:
    """Run the whole workflow, or that of some papers, into DIR.

    PAPER is ives2005, casula2006, karp2013, chang2020 or laubmeier2020.
    """
    from enemylab.workflow.launch import launch

    ours = (
        "claims.csv",
        "report.html",
        "synthesis.csv",
        "synthesis.png",
        "synthesis.pdf",
        "synthesis.svg",
        "logs",
        *paper_names(),
    )
    if not (out / ".snakemake").is_dir() and (
        taken := [out / name for name in ours if (out / name).exists()]
    ):
        raise EnemylabError(
            f"{taken[0]} already exists, and is not from an earlier run here. Choose another --out."
        )
    overlays = {
        str(path): read_yaml(path) for path in [ROOT / "config" / "quick.yaml"] * quick + list(configfiles)
    }
    overlays["the command line"] = {"results_dir": "."} | (
        {"papers": list(dict.fromkeys(papers))} if papers else {}
    )
    arguments = ["--cores", str(cores)] * bool(cores) + [
        "--profile",
        str(ROOT / "profiles" / "slurm"),
    ] * slurm
    launch(overlays, arguments, out.absolute())


@enemylab.command()
@click.argument("predators", type=FILE)
@options.out
@options.overwrite
@click.option(
    "--temperatures", type=FILE, metavar="LOGGER", help="Optimise for seasons drawn from this logger file."
)
@click.option(
    "--celsius",
    type=Finite(-60, 70),
    multiple=True,
    help="Or for this temperature; repeatable. Default: 15 to 45.",
)
@click.option(
    "--seasons", type=click.IntRange(2, 20_000), default=500, show_default=True, help="Seasons to draw."
)
@click.option("--pest-mass", type=POSITIVE, help="In mg. Default: 0.59.")
@click.option("--pest-growth", type=Finite(-10, 10), help="Per day. Default: 0.3402.")
@click.option("--pest-start", type=POSITIVE, help="Its density on day 0, per m². Default: 7.4111.")
@click.option(
    "--foraging",
    type=click.Choice(["shared", "by-group", "by-species"]),
    default="by-species",
    show_default=True,
    help="Who has a foraging area of their own.",
)
@click.option("--overlap-pest", type=SHARE, help="Of each predator's area with the pest's. Default: 0.6.")
@click.option(
    "--overlap-within", type=SHARE, help="Between species of one group. Default: 0.7 by species, else 1."
)
@click.option("--overlap-between", type=SHARE, help="Between groups. Default: 0.2, or 1 if shared.")
@click.option("--interference", type=NON_NEGATIVE, help="b0, between species. Default: 0.4.")
@click.option("--competition", type=NON_NEGATIVE, help="c0, within species. Default: 0.")
@options.reading
@column("species", "names")
@column("mass", "body masses, in mg")
@column("density", "densities, per m²")
@column("group", "groups, such as beetle or spider")
@options.file_format()
@column("time", "the logger's dates and times")
@column("temperature", "the logger's temperatures")
@column("site", "the logger's sites, if there are several")
@click.option(
    "--unit", type=click.Choice(["C", "F"], case_sensitive=False), help="Default: as the logger says."
)
@click.option(
    "--date-order", type=click.Choice(["day-first", "month-first", "year-first"]), help="Default: detected."
)
@click.option("--max-gap", type=POSITIVE, metavar="HOURS", help="Bridge gaps in the logger up to this long.")
@options.file_format("logger-", "The logger's")
def optimize(predators: Path, temperatures: Path | None, out: Path, overwrite: bool, **given: Any) -> None:
    """Which mix of my predators suppresses the pest best? (Laubmeier et al. 2020)

    PREDATORS has the columns species, mass_mg, density and group.
    """
    if temperatures and given["celsius"]:
        raise click.UsageError("Give --temperatures or --celsius, not both.")
    paper, origin, seed = options.chosen_reading("laubmeier2020", given)
    foraging = given["foraging"].replace("-", "_")
    changes = {
        "community": {
            "prey": {
                "mass_mg": given["pest_mass"],
                "growth": given["pest_growth"],
                "density": given["pest_start"],
            }
        },
        "overlaps": {
            "prey": given["overlap_pest"],
            foraging: {"within_group": given["overlap_within"], "between_groups": given["overlap_between"]},
        },
        "model": {"interference": given["interference"], "competition": given["competition"]},
        "seasons": {"count": given["seasons"]},
    }
    columns = {role: given[f"{role}_column"] for role in ("species", "mass", "density", "group")}
    logger = options.source(LoggerFile, temperatures, given, "logger_") if temperatures else None

    from enemylab.commands.optimize import optimize as run

    source = options.source(TableFile, predators, given)
    run(
        source,
        columns,
        logger,
        given["celsius"],
        foraging,
        options.only_given(changes),
        paper,
        origin,
        seed,
        out,
        overwrite,
    )


@enemylab.command("species-loss")
@click.argument("web", type=FILE)
@options.out
@options.overwrite
@click.option("--pests", metavar="A,B", callback=options.names, help="The prey that are pests. Default: all.")
@click.option(
    "--draws", type=click.IntRange(3, 1000), default=25, show_default=True, help="Draws of the traits."
)
@click.option(
    "--trait-sd", type=Finite(0, 1), default=0.1, show_default=True, help="As a share of each mean."
)
@options.reading
@click.option("--predators-in-rows", is_flag=True, help="For a matrix. Default: prey in rows.")
@column("predator", "predators in an edge list")
@column("prey", "prey in an edge list")
@options.file_format()
def species_loss(web: Path, pests: list[str], out: Path, overwrite: bool, **given: Any) -> None:
    """Which losses hurt pest control most in my web? (Karp et al. 2013)

    WEB is an edge list with the columns predator and prey, or a labelled matrix.
    """
    paper, origin, seed = options.chosen_reading("karp2013", given)

    from enemylab.commands.species_loss import species_loss as run

    run(
        options.source(WebFile, web, given),
        pests,
        given["draws"],
        given["trait_sd"],
        paper,
        origin,
        seed,
        out,
        overwrite,
    )


@enemylab.command("fit-risk")
@click.argument("experiment", type=FILE)
@options.out
@options.overwrite
@click.option(
    "--reproducing", is_flag=True, help="The prey reproduce. Assumed if survivors exceed the start."
)
@column("initial", "prey at the start, if known")
@column("survived", "prey at the end")
@click.option(
    "--predator-columns", metavar="A,B", callback=options.names, help="Default: the other columns of numbers."
)
@options.file_format()
def fit_risk(experiment: Path, out: Path, overwrite: bool, **given: Any) -> None:
    """Were my predators redundant, complementary, antagonistic or synergistic? (Casula et al. 2006)

    EXPERIMENT has a row for each arena: initial, survived, and a count for each predator species.
    """
    from enemylab.commands.fit_risk import fit_risk as run

    columns = given["initial_column"], given["survived_column"], given["predator_columns"]
    run(options.source(TableFile, experiment, given), *columns, given["reproducing"], out, overwrite)


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are too small to gain from threads
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal may lack a letter of a species' name
    with exit_on_error():
        enemylab()
