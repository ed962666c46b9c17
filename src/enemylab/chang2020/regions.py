"""The regions of the maps over c2 and m2."""

import numpy as np
import pandas as pd

# Fig. 4's numbers, by the effect of weak intraguild predation on (coexistence, Z_tot).
REGIONS = {(1, -1): 1, (-1, -1): 2, (-1, 1): 3, (1, 1): 4}


def classify(cells: pd.DataFrame) -> pd.DataFrame:
    """Add each effect's sign, from the model and as predicted. NaN is no coexistence, and 0 a tie."""
    signs = {
        "coexistence_effect": cells["s_max_weak"] - cells["s_max"],
        "density_effect": cells["z_tot_slope"],
        "coexistence_predicted": cells["competitive_edge"],
        "hierarchy_predicted": cells.get("hierarchy", cells["competitive_edge"]),
        "density_predicted": cells["growth_edge"],
    }
    cells = cells.assign(**{name: np.sign(values.round(9)) for name, values in signs.items()})
    effects = zip(cells["coexistence_effect"], cells["density_effect"], strict=True)
    is_tie = (cells["coexistence_predicted"] == 0) | (cells["density_predicted"] == 0)
    return cells.assign(
        region=pd.Series([REGIONS.get(pair, np.nan) for pair in effects], cells.index).mask(is_tie)
    )
