"""What spans the papers."""

ACTIVE = [PAPERS[name] for name in SETTINGS.active]
PAPER_FILES = [file for paper in ACTIVE for file in paper.outputs()]
EVERYTHING = [*PAPER_FILES, RESULTS / "claims.csv"]

claims_job = partial(Job, "collect_claims.py", tables=[f for f in PAPER_FILES if f.endswith("claims.csv")])


rule claims:
    input:
        inputs(claims_job),
    output:
        RESULTS / "claims.csv",
    log:
        RESULTS / "logs" / "claims.log",
    conda:
        ENVIRONMENT
    params:
        command=command(claims_job),
    shell:
        RUN


onsuccess:
    print(closing_message(RESULTS, ACTIVE, True))
