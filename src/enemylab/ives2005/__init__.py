"""Ives, Cardinale & Snyder 2005: consumer diversity with one or two trophic levels."""
