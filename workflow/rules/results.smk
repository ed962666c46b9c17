# What spans the papers: the claims, the synthesis, the report, other seeds, and the reference.

OVERVIEW = Overview([PAPERS[name] for name in SETTINGS.active], SETTINGS, config)
EVERYTHING = OVERVIEW.everything()
SYNTHESIS_TABLE, SYNTHESIS_PNG, *SYNTHESIS_VECTORS = OVERVIEW.synthesis_files

OVERVIEW_RULES = {
    "claims": (OVERVIEW.claims_job, [RESULTS / "claims.csv"]),
    "synthesis": (
        OVERVIEW.synthesis_job,
        [SYNTHESIS_TABLE, report(SYNTHESIS_PNG, category="synthesis"), *SYNTHESIS_VECTORS],
    ),
    "report": (lambda: OVERVIEW.report_job("robustness" in targets()), [RESULTS / "report.html"]),
    "summarise_seeds": (OVERVIEW.robustness_job, OVERVIEW.robustness_files),
    # Without outputs, these two run whenever they are asked for.
    "verify": (partial(OVERVIEW.reference_job, "verify"), []),
    "accept": (partial(OVERVIEW.reference_job, "accept"), []),
}

for name, (job, outputs) in OVERVIEW_RULES.items():

    rule:
        name:
            name
        input:
            inputs(job),
        output:
            outputs,
        log:
            RESULTS / "logs" / f"{name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            command=command(job),
        shell:
            RUN


rule repeat:
    input:
        inputs(repeat_job),
    output:
        RESULTS / "robustness" / "{paper}" / "{reading}" / "seed-{seed}.csv",
    log:
        RESULTS / "logs" / "robustness" / "{paper}" / "{reading}" / "seed-{seed}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        command=command(repeat_job),
    shell:
        RUN


rule robustness:
    input:
        EVERYTHING,
        OVERVIEW.robustness_files,


if IS_BUILDING:
    with exit_on_error():
        guard.lock(RESULTS)
        guard.clear_debris(EVERYTHING)
    screen.at_close(lambda: screen.closing_message(RESULTS, OVERVIEW.papers, targets()))


onstart:
    if workflow.local_exec:
        warm.start()


onsuccess:
    screen.close()


onerror:
    screen.show_failures(RESULTS / "logs", STARTED)
    check = RESULTS / "logs" / "verify.log"
    # A damaged table can stop a job that reads it. The comparison still says what is wrong with it.
    if "verify" in targets() and not (check.exists() and check.stat().st_mtime >= STARTED):
        subprocess.run(OVERVIEW.reference_job("verify").command(), check=False)
