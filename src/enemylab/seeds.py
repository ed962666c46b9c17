"""Random streams keyed by what is drawn, so that no result depends on job size or order."""

import zlib

import numpy as np


def stream(seed: int, *key: str | int) -> np.random.Generator:
    """The generator for one thing, such as `stream(seed, "karp2013", "web", community)`."""
    words = [zlib.crc32(part.encode()) if isinstance(part, str) else part for part in key]
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=words))
