INTERACTIONS = ["model.interaction_scale", "model.interaction_includes_self"]


def idle_in_curve(parameters, index):
    curve = parameters.assembly.curves()[index]
    return INTERACTIONS * (curve.a == 0) + ["model.depletion"] * (curve.a == curve.h == 0)


declare(
    "ives2005",
    simulations=[
        Simulation(
            "assembly_orders",
            ["assembly_runs"],
            split=lambda p: (len(p.assembly.curves()), p.jobs.curves),
            untouched_by=idle_in_curve,
        ),
        Simulation(
            "sampling_effect",
            ["sampling_runs"],
            untouched_by=lambda *_: [*INTERACTIONS, "model.depletion", "model.niche_axis", "model.death"],
        ),
        Simulation(
            "death_scan",
            ["scan_runs"],
            untouched_by=lambda p, _: [*INTERACTIONS, "model.depletion"]
            * (p.scan.baseline.a == p.scan.baseline.h == 0),
        ),
    ],
    analyses=[Analysis("summarise", ["assembly_curves", "sampling_curves", "scan_summary", "capture_rates"])],
    figures={"assembly": ["fig2", "fig3", "fig4", "fig5"], "theory": ["fig1", "sensitivity"]},
    shown={"scan_summary": "Extinctions and hump against d/(cKΣb)"},
    stochastic=True,
    judged_on={
        "sampling_curves": "sampling_*",
        "assembly_curves": "*",
    },
)
