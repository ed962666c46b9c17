# ./run --profile profiles/slurm. Memory and run time are on the rules; docs/cluster.md has the rest.
executor: slurm
jobs: 50
latency-wait: 60
default-resources:
  mem_mb: 1000
  runtime: 10
