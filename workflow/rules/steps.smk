# Every rule that runs a script. src/enemylab/workflow/ says what each one reads and writes.

with exit_on_error():
    OVERVIEW = Overview(PAPERS, SETTINGS, OVERLAYS, targets)
    RULES = OVERVIEW.rules()


wildcard_constraints:
    reading=r"[\w-]+",
    part=r"\d+-\d+",
    seed=r"\d+",
    universe=r"\d+",
    key=r"[0-9a-f]+",


for each in RULES:

    rule:
        name:
            each.name
        input:
            unpack(each.inputs),
            records=guard.RECORDS_ID,
        output:
            [report(path, **each.reported[path]) if path in each.reported else path for path in each.outputs],
        log:
            each.log,
        priority: each.priority
        resources:
            mem_mb=each.megabytes,
            runtime=each.minutes,
        params:
            command=each.command,
        shell:
            "{params.command:q} --inputs {input.tables:q} --outputs {output:q} 2> {log:q}"

    if each.is_local:
        workflow.localrules(each.name)
