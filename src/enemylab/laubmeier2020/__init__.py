"""Laubmeier, Rebarber & Tenhumberg 2020: optimal predator communities."""
