declare(
    "karp2013",
    simulations=[
        Simulation(
            "communities",
            ["runs", "guild_runs", "links", "pair"],
            split=lambda p: (p.design.communities, p.jobs.communities),
        ),
        Simulation("field_webs", ["field_links"], module="field"),
    ],
    analyses=[
        Analysis(
            "summarise",
            [
                *("slopes", "tests", "contrasts", "letters", "curves", "settling", "guild_means"),
                *("pair_stability", "coverage_points", "coverage_fits", "diets", "diet_fits"),
                *("model_diets", "best_against_others", "community_levels", "sampling_ranges"),
            ],
        )
    ],
    figures={
        "scenarios": ["fig1", "figA3", "figA4"],
        "mechanisms": ["fig2", "fig3", "fig4", "fig5"],
        "diets": ["figA1", "figA2", "figA5"],
    },
    shown={
        "sampling_ranges": "Where another draw would fall (95%)",
        "tests": "Tests",
        "coverage_fits": "Control against coverage",
    },
    stochastic=True,
)
