"""The figures of Karp et al. 2013."""
