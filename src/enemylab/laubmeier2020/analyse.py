"""The statistics: species counts, changes against the field community, and the spread over seasons."""

import pandas as pd

from enemylab.laubmeier2020.config import Analysis, Community, Interplay
from enemylab.tables import Tables

SIZES = ("large", "medium", "small")
QUANTILES = {"low": 0.025, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75, "high": 0.975}


def constant(
    optima: pd.DataFrame,
    constant_runs: pd.DataFrame,
    single_runs: pd.DataFrame,
    grid_optima: pd.DataFrame,
    ratio_optima: pd.DataFrame,
    cost_runs: pd.DataFrame,
    community: Community,
    interplay: Interplay,
    analysis: Analysis,
) -> Tables:
    counted = grid_optima.assign(present=grid_optima["share"] >= analysis.least_share)
    counts = counted.groupby(["b0", "c0", "temperature"]).agg(
        species=("present", "sum"), kkt=("kkt_residual", "max")
    )
    richness = (
        counts.groupby(["b0", "c0"])
        .agg(mean_species=("species", "mean"), kkt_residual=("kkt", "max"))
        .reset_index()
    )
    in_table = richness["b0"].isin(interplay.table_b0) & richness["c0"].isin(interplay.table_c0)
    table = richness[in_table].pivot(index="b0", columns="c0", values="mean_species")
    return {
        "optimal_shares": optima,
        "optimal_communities": _describe(optima, community, analysis.least_share),
        "richness": richness,
        "tableS5": table.round(2).rename(columns="c0={:g}".format).reset_index(),
        **against_field(constant_runs),
        "size_classes": _size_classes(single_runs, community),
        "ratio_effects": _ratio_effects(ratio_optima),
        "interaction_costs": _interaction_costs(cost_runs),
    }


def against_field(constant_runs: pd.DataFrame) -> Tables:
    """The summary is the change in mean C over the temperatures, not a mean of percentages."""
    field = constant_runs[constant_runs["community"] == "field"].set_index("temperature")["mean_prey"]
    curves = constant_runs.assign(
        percent_change=100 * (constant_runs["mean_prey"] / constant_runs["temperature"].map(field) - 1)
    )
    means = curves.groupby("community", sort=False)["mean_prey"].mean().drop("field")
    return {
        "change_curves": curves,
        "percent_change": (100 * (means / field.mean() - 1)).reset_index(name="percent_change"),
    }


def fluctuating(
    temperature_series: pd.DataFrame, season_communities: pd.DataFrame, season_runs: pd.DataFrame
) -> Tables:
    return {
        "temperature_summary": describe_series(temperature_series),
        "season_shares": season_communities,
        "season_summary": describe_seasons(season_runs),
    }


def describe_series(series: pd.DataFrame) -> pd.DataFrame:
    summary = series["temperature"].agg(["mean", "median", "std", "min", "max"]).to_frame().T
    return summary.assign(sites=series["site"].nunique(), stand_in=series["stand_in"].iloc[0])


def describe_seasons(season_runs: pd.DataFrame) -> pd.DataFrame:
    groups = season_runs.groupby(["areas", "foraging", "community"], sort=False)["mean_prey"]
    spread = {name: groups.quantile(level) for name, level in QUANTILES.items()}
    return groups.agg(seasons="size", mean_prey="mean", sd="std").assign(**spread).reset_index()


def _size_classes(single_runs: pd.DataFrame, community: Community) -> pd.DataFrame:
    """Each species alone, over all temperatures. The classes are the thirds of the species by mass."""
    names = [each.species for each in sorted(community.predators, key=lambda each: -each.mass_mg)]
    sizes = [SIZES[len(SIZES) * rank // len(names)] for rank in range(len(names))]
    means = single_runs.groupby("community")["mean_prey"].mean()[names].to_numpy()
    return pd.DataFrame({"species": names, "size": sizes, "mean_prey": means})


def _ratio_effects(optima: pd.DataFrame) -> pd.DataFrame:
    """For each multiple of R_j: the share of the best community that is unchanged, over the temperatures."""
    shares = optima.pivot(index=["temperature", "species"], columns="factor", values="share")
    kept = shares.clip(upper=shares[1], axis=0).groupby("temperature").sum().mean()
    return kept.rename("share").reset_index()


def _interaction_costs(runs: pd.DataFrame) -> pd.DataFrame:
    means = runs.groupby(["b0", "c0"])["mean_prey"].mean()
    return (100 * (means / means[0, 0] - 1)).reset_index(name="percent_change")


def _describe(optima: pd.DataFrame, community: Community, least_share: float) -> pd.DataFrame:
    """For each optimum: its numbers of species and of groups, and its mean body mass."""
    traits = pd.DataFrame([predator.model_dump() for predator in community.predators])
    table = optima.merge(traits, on="species")
    present = table["share"] >= least_share
    table = table.assign(
        present=present, group=table["group"].where(present), mass_mg=table["mass_mg"] * table["share"]
    )
    return table.groupby(["areas", "foraging", "temperature"], as_index=False).agg(
        richness=("present", "sum"), groups=("group", "nunique"), mean_mass_mg=("mass_mg", "sum")
    )
