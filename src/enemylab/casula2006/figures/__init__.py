"""The figures of Casula et al. 2006."""
