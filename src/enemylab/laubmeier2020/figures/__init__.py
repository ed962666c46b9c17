"""The figures of Laubmeier et al. 2020."""
