"""Self-contained HTML pages. Everything that is not a template is escaped."""

import base64
import re
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape

from enemylab.report.markdown import as_html


def render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader("enemylab.report"),
        autoescape=select_autoescape(),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cell": cell, "markdown": as_html, "picture": picture}
    return environment.get_template(template).render(**values)


def picture(svg: Path | str) -> dict[str, object]:
    """An SVG file, or its text, for embedding. Its size is in points."""
    text = svg.read_text("utf-8") if isinstance(svg, Path) else svg
    width, height = re.findall(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', text)[0]
    text = re.sub(r"\s*\n\s*", " ", text[text.index("<svg") :])
    uri = "data:image/svg+xml;base64," + base64.b64encode(text.encode()).decode()
    return {"uri": uri, "width": round(float(width)), "height": round(float(height))}


def cell(value: Any) -> str:
    if isinstance(value, float):
        return (
            ""
            if pd.isna(value)
            else (f"{value:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:.4g}").replace("-", "−")
        )
    return str(value)
