"""Karp, Moeller & Frishkoff 2013: nonrandom predator loss."""
