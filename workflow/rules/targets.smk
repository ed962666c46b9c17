# What can be asked for by name, and what happens around a run.

EVERYTHING = OVERVIEW.everything()


rule robustness:
    input:
        EVERYTHING,
        OVERVIEW.seeds.files,


rule multiverse:
    input:
        EVERYTHING,
        OVERVIEW.multiverse.files,


for paper in PAPERS.values():

    rule:
        name:
            paper.name
        input:
            paper.outputs(),


onstart:
    with exit_on_error():
        guard.lock(RESULTS)
        guard.clear_debris(EVERYTHING)
    # Under its default limit on the rate of jobs, which no flag turns off, Snakemake plans anew once a
    # second for every job that has ended. Local jobs never come near that limit.
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and limit and limit.max_jobs >= 100 * limit.timespan:
        workflow.scheduler.job_rate_limiter = None
    # `benchmark:` measures a job's own processes, and a forked job is not among them.
    if (
        SETTINGS.general.fork_jobs
        and workflow.local_exec
        and not any(r.benchmark for r in workflow.rules)
    ):
        warm.start()


screen.closing = lambda: messages.closing(RESULTS, OVERVIEW.papers, built())
screen.advice = lambda: messages.unknown_targets(targets(), [*(r.name for r in workflow.rules), *EVERYTHING])
