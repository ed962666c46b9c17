"""Whether a reading's results are equilibria, as the paper's are, or time averages."""

import pandas as pd

MOSTLY = 0.95


def share_settled(settling: pd.DataFrame) -> float:
    return settling["share_settled"].mean()


def settling_note(settling: pd.DataFrame) -> str:
    share = share_settled(settling)
    if share >= MOSTLY:
        return f"Equilibria: {share:.1%} of runs settle."
    return f"Time averages, not equilibria: only {share:.1%} of runs settle."
