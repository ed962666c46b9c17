import gc
import os

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the product: spare threads only spin
gc.set_threshold(100_000)  # and looking for garbage among the libraries' objects is slow

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a costly fixture go to one worker, and the longest such group starts first."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group("built" if "built" in item.fixturenames else item.path.name))
    items.sort(key=lambda item: ("built" not in item.fixturenames, "workflow" not in item.path.parts))
