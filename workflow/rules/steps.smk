# The rules of every paper: simulate → gather → analyse → draw and judge.


wildcard_constraints:
    reading=r"[\w-]+",
    part=r"\d+-\d+",
    seed=r"\d+",


for paper in PAPERS.values():
    for step in paper.simulations:
        job = partial(paper.simulation_job, step)

        rule:
            name:
                f"{paper.name}_simulate_{step.function}"
            input:
                inputs(job),
            output:
                [paper.part(name) if step.split else paper.table(name) for name in step.tables],
            log:
                paper.log(f"{step.function}-{{part}}" if step.split else step.function),
            # Simulations first: the short jobs that follow them fill the cores to the end.
            priority: 2
            conda:
                ENVIRONMENT
            resources:
                mem_mb=1000,
                runtime=step.minutes,
            params:
                command=command(job),
            shell:
                RUN

        if step.split:
            job = partial(paper.gathering_job, step)

            rule:
                name:
                    f"{paper.name}_gather_{step.function}"
                input:
                    inputs(job),
                output:
                    [paper.table(name) for name in step.tables],
                log:
                    paper.log(f"gather_{step.function}"),
                priority: 1
                conda:
                    ENVIRONMENT
                resources:
                    mem_mb=2000,
                    runtime=5,
                params:
                    command=command(job),
                shell:
                    RUN

    for step in paper.analyses:
        job = partial(paper.job, "compute.py", [step.call])

        rule:
            name:
                f"{paper.name}_analyse_{step.function}"
            input:
                inputs(job),
            output:
                [paper.table(name) for name in step.tables],
            log:
                paper.log(step.function),
            priority: 1
            conda:
                ENVIRONMENT
            resources:
                mem_mb=2000,
                runtime=10,
            params:
                command=command(job),
            shell:
                RUN

    for module, figures in paper.figures.items():
        job = partial(paper.drawing_job, module)

        rule:
            name:
                f"{paper.name}_draw_{module}"
            input:
                inputs(job),
            output:
                figure_outputs(paper, figures),
            log:
                paper.log(f"draw_{module}"),
            conda:
                ENVIRONMENT
            resources:
                mem_mb=1000,
                runtime=5,
            params:
                command=command(job),
            shell:
                RUN

    job = paper.judging_job

    rule:
        name:
            f"{paper.name}_judge"
        input:
            inputs(job),
        output:
            [paper.path(name) for name in VERDICT_FILES],
        log:
            paper.log("judge"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=5,
        params:
            command=command(job),
        shell:
            RUN

    rule:
        name:
            paper.name
        input:
            paper.outputs(),
