"""Self-contained HTML pages. Everything that is not a template is escaped."""

import base64
import io
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from PIL import Image

from enemylab.errors import EnemylabError

WIDEST = 1440  # pixels


def render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader("enemylab.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["cell"] = cell
    return environment.get_template(template).render(**values)


def picture(path: Path | io.BytesIO) -> dict[str, object]:
    """A PNG for embedding. A palette of 256 colours makes it a third of the size."""
    try:
        with Image.open(path) as original:
            image = original.convert("RGB")
    except (OSError, SyntaxError) as error:
        raise EnemylabError(f"{path}: the figure is damaged ({error}). Delete it, and run again.") from None
    image.thumbnail((WIDEST, 10 * WIDEST))
    reduced = image.quantize(method=Image.Quantize.FASTOCTREE)
    # The octree averages the background with its neighbours, and would leave it off-white.
    reduced.putpalette([255 if value > 252 else value for value in reduced.getpalette() or []])
    buffer = io.BytesIO()
    reduced.save(buffer, "PNG", compress_level=4)
    uri = "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()
    return {"uri": uri, "width": image.width, "height": image.height}


def pictures(files: Mapping[Any, Path]) -> dict[Any, dict[str, object]]:
    """Two at a time: the report is made last, when the cores are free, and Pillow releases Python's lock."""
    with ThreadPoolExecutor(2) as pool:
        return dict(zip(files, pool.map(picture, files.values()), strict=True))


def cell(value: Any) -> str:
    if isinstance(value, float):
        return (
            ""
            if pd.isna(value)
            else (f"{value:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}").replace("-", "−")
        )
    return str(value)
