"""The figures of Ives et al. 2005."""
