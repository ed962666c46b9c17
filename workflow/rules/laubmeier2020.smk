declare(
    "laubmeier2020",
    simulations=[
        Simulation("temperature_sweep", ["optima", "constant_runs", "single_runs"]),
        Simulation(
            "interplay_grid", ["grid_optima"], split=lambda p: (len(p.interplay.points()), p.jobs.points)
        ),
        Simulation("side_remarks", ["ratio_optima", "cost_runs"]),
        Simulation("seasonal", ["temperature_series", "season_communities", "season_runs"], module="seasons"),
    ],
    analyses=[
        Analysis(
            "constant",
            [
                "optimal_shares",
                "optimal_communities",
                "richness",
                "tableS5",
                "change_curves",
                "percent_change",
                "size_classes",
                "ratio_effects",
                "interaction_costs",
            ],
        ),
        Analysis("fluctuating", ["temperature_summary", "season_shares", "season_summary"]),
    ],
    figures={"system": ["fig1", "fig2"], "optima": ["fig3", "fig4", "fig7"], "seasons": ["fig5", "fig6"]},
    shown={
        "percent_change": "Change from the field community, %",
        "tableS5": "Table S5",
        "season_summary": "Aphid density over the seasons",
    },
    stochastic=True,
)
