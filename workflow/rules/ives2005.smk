declare(
    "ives2005",
    simulations=[
        Simulation(
            "assembly_orders", ["assembly_runs"], split=lambda p: (len(p.assembly.curves()), p.jobs.curves)
        ),
        Simulation("sampling_effect", ["sampling_runs"]),
        Simulation("death_scan", ["scan_runs"]),
    ],
    analyses=[Analysis("summarise", ["assembly_curves", "sampling_curves", "scan_summary", "capture_rates"])],
    figures={"assembly": ["fig2", "fig3", "fig4", "fig5"], "theory": ["fig1", "sensitivity"]},
    shown={"scan_summary": "Extinctions and hump against d/(cKΣb)"},
    stochastic=True,
)
