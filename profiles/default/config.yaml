cores: all
# Compare content, not only dates, up to this size: touching a table then reruns nothing.
max-checksum-file-size: 4GB
# The workflow holds a lock of its own that ends with the process, so a crash leaves none behind.
nolock: true
rerun-incomplete: true
scheduler: greedy
logger: enemylab
quiet: [host]
