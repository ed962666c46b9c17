"""enemylab fit-risk: were my predators redundant, complementary, antagonistic or synergistic?"""

from collections.abc import Sequence
from pathlib import Path

from enemylab.casula2006.figures.experiment import expected_and_observed
from enemylab.casula2006.fit import RIVAL_WITHIN, Comparison, Design, compare
from enemylab.claims import p_text
from enemylab.commands.output import Output, progress
from enemylab.errors import EnemylabError
from enemylab.notes import counted, note
from enemylab.readers.experiments import Experiment, read_experiment
from enemylab.readers.options import TableFile

TITLE = "How did the predators combine?"
MEANINGS = {
    "no_predation": "no effect of the predators",
    "redundant": "redundant (they hunt the same prey, independently)",
    "complementary": "complementary (they hunt different prey, so their kills add up)",
    "antagonistic": "antagonistic (together they kill less than if independent)",
    "synergistic": "synergistic (together they kill more than their single effects allow)",
}
POOR_FIT = 0.01


def fit_risk(
    source: TableFile,
    initial: str | None,
    survived: str | None,
    predators: Sequence[str],
    reproducing: bool,
    out: Path,
    overwrite: bool,
) -> None:
    output = Output(out, ["models", "survival"], ["survival"], [source.file], overwrite)
    experiment = read_experiment(source, initial, survived, predators)
    try:
        design = Design.of(experiment, reproducing)
        _describe(experiment, design)
        result = compare(design, lambda models: progress(models, "Fitting"))
    except EnemylabError as error:
        raise EnemylabError(f"{source.file}: {error}") from None
    unit = "Survivors per arena" if experiment.initial is None else "Survivors per initial prey"
    figure = expected_and_observed(result.survival, result.models, unit)
    best = result.models["model"].iloc[0]
    shown = {
        "Models": result.models,
        f"{unit}, under the {best.replace('_', ' ')} model": result.survival.query("model == @best").drop(
            columns="model"
        ),
    }
    figures = {
        "survival": (
            figure,
            "Observed survival, and what each mechanism expects once it is fitted to all arenas.",
        )
    }
    output.write(
        TITLE,
        answer(result),
        {"models": result.models, "survival": result.survival},
        shown,
        figures,
        "Equation 5 of Casula et al. 2006",
    )


def answer(result: Comparison) -> list[str]:
    weights = result.models.set_index("model")["weight"]
    best = weights.index[0]
    if best == "no_predation":
        lines = ["The data cannot tell the models apart: they show no clear effect of the predators at all."]
    elif result.rivals:
        contenders = "; ".join(
            f"{MEANINGS[name]}, weight {weights[name]:.2f}" for name in (best, *result.rivals)
        )
        lines = [
            f"The data cannot tell the models apart. Within {RIVAL_WITHIN:g} AICc of the best are: "
            f"{contenders}."
        ]
        if {"redundant", "antagonistic"} <= {best, *result.rivals}:
            lines.append(
                "A prey refuge can mimic antagonism. "
                "Single species at a second density would help to separate them."
            )
    else:
        lines = [
            f"The data favour one mechanism: {MEANINGS[best]}, with an Akaike weight of {weights[best]:.2f}."
        ]
    if result.lack_of_fit_p < POOR_FIT:
        lines.append(
            f"Even the best model fits poorly ({p_text(result.lack_of_fit_p)}). "
            "The niches may overlap in part, or "
            "pairs of species may interact in different ways: see the figure."
        )
    return lines


def _describe(experiment: Experiment, design: Design) -> None:
    if experiment.initial is None:
        note(
            "There is no initial count, so every arena is taken to start alike, "
            "and the controls set the level."
        )
    elif more := int((experiment.survived > experiment.initial).sum()):
        note(f"Survivors exceed the start in {counted(more, 'arena')}, so the prey are taken to reproduce.")
    note(
        f"Counts are {'beta-binomial' if design.counts.bounded else 'negative binomial'}, "
        "which allows overdispersion."
    )
    if not design.has_controls:
        note("There are no arenas without predators, so every death is put down to predators.")
    alone = design.treatments[(design.treatments > 0).sum(axis=1) == 1].any(axis=0)
    if untested := [name for name, seen in zip(design.species, alone, strict=True) if not seen]:
        note(
            f"Never tested alone: {', '.join(untested)}. "
            "Own effects and joint ones are then hard to separate."
        )
