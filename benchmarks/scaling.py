"""Ten times the communities, orders and seasons."""

import tempfile
from pathlib import Path

from benchmarks.common import enemylab

TENFOLD = """
karp2013: {design: {communities: 250}}
ives2005: {assembly: {orders: 10000}, scan: {orders: 1000}}
laubmeier2020: {seasons: {count: 50000}}
"""


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tenfold.yaml").write_text(TENFOLD)
        usual = enemylab("reproduce", "--out", folder / "usual")
        large = enemylab("reproduce", "--out", folder / "large", "--configfile", folder / "tenfold.yaml")
    print(
        f"  {usual.seconds:.0f} s becomes {large.seconds:.0f} s "
        f"({large.seconds / usual.seconds:.1f}×), {large.megabytes:.0f} MB at most"
    )
