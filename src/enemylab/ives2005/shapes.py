"""What the paper's words for the shape of a curve are taken to mean."""

import numpy as np

REVERSAL = 0.01
CHANGE = 0.02


def rises(curve: np.ndarray) -> bool:
    """Never over 1% below its highest value so far, and a net change over 2%."""
    steady = (curve >= (1 - REVERSAL) * np.maximum.accumulate(curve)).all()
    return bool(steady and curve[-1] > (1 + CHANGE) * curve[0])


def falls(curve: np.ndarray) -> bool:
    steady = (curve <= (1 + REVERSAL) * np.minimum.accumulate(curve)).all()
    return bool(steady and curve[-1] < (1 - CHANGE) * curve[0])


def is_flat(curve: np.ndarray) -> bool:
    return bool(np.ptp(curve) <= CHANGE * curve.max())


def hump(curve: np.ndarray) -> float:
    """How far the peak stands above the higher end, as a share of that end."""
    end = max(curve[0], curve[-1])
    return round(curve.max() / end - 1, 6) if end > 0 else 0.0
