"""The figures of Chang et al. 2020."""
