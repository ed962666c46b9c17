"""Chang, Ke & Cardinale 2020: intraguild predation and resource partitioning."""
