"""Food webs from the field, for Figs A1 and A5."""

import pandas as pd

from enemylab.karp2013.config import FieldData
from enemylab.readers.webs import read_webs
from enemylab.tables import Tables, labelled


def field_webs(field: FieldData) -> Tables:
    """The links of the webs that the config names, if any."""
    read = [web for source in field.webs for web in read_webs(source)]
    webs = [labelled(web.edges(), community=index) for index, web in enumerate(read)]
    none = pd.DataFrame(columns=["community", "predator", "prey"])
    return {"field_links": pd.concat(webs, ignore_index=True) if webs else none}
