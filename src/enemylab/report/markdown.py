"""Markdown as HTML, and as a plain tree that the article's template sets."""

import re
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")


def as_html(text: str, inline: bool = False) -> Markup:
    html = _PARSER.renderInline(text) if inline else _PARSER.render(text)
    return Markup(
        html.replace("<table>", '<div class="scroll"><table>').replace("</table>", "</table></div>")
    )


def as_tree(text: str) -> dict[str, Any]:
    def plain(node: SyntaxTreeNode) -> dict[str, Any]:
        content = node.token.content if node.token and not node.children else ""
        return {"type": node.type, "text": content, "children": [plain(child) for child in node.children]}

    return plain(SyntaxTreeNode(_PARSER.parse(text)))


def literal(text: object) -> str:
    """Text from a table or a config, which must not be read as Markdown."""
    return re.sub(r"([\\`*|<\[]|(?<!\w)_|_(?!\w))", r"\\\1", " ".join(str(text).split()))


def table(header: list[str], rows: list[list[Any]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
